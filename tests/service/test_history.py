from datetime import UTC, datetime, timedelta

import pytest

from crossbuck.device import history
from crossbuck_fw.service.clock import Clock
from crossbuck_fw.service.history import EVENTS_KEPT, TRAINS_KEPT, History
from crossbuck_fw.service.log import Log
from support import fault, moves, scenario, train

NOON = datetime(2027, 1, 15, 12, tzinfo=UTC)


def finish(steps, kept=None):
    """The lines that it gives, with a frame for the history after each step."""
    lines = []
    for step in steps:
        lines += [step] if step else []
        if kept:
            kept.tick()
    return lines


def trains(unit):
    return history.read(unit.client, "trains")[1]


def test_a_train_move_is_recorded_as_it_happened(bench, target):
    slowing = train(out=3600, moves=moves((0, 50), (25, 50), (45, 30)))
    unit = bench(scenario(trains=[slowing], ballast=6), target=target, go=True)
    unit.run(85)
    began = next(r for r in unit.reports[150:] if not r.outputs & 1)
    arrived = next(r for r in unit.reports[150:] if not r.outputs)
    unit.cycle_power(1)
    (move,) = trains(unit)
    assert move["warning_s"] == (arrived.frame - began.frame) / 10
    assert move["detection_mph"] == pytest.approx(50, abs=2)
    assert move["island_mph"] == pytest.approx(30, abs=2)
    assert move["ez"] == pytest.approx(100 * 50 * 1.467 * 30 / 3500, abs=4)
    assert move["ballast"] == pytest.approx(6, rel=0.1)
    assert move["source"] == "track"


def test_a_train_that_never_shunted_the_approach_is_recorded_with_no_warning(bench):
    site = scenario(trains=[train(45, out=300)], faults=[fault("loss-of-shunt", 0, 5)])
    unit = bench(site, go=True)
    unit.run(10)
    (move,) = trains(unit)
    assert move["warning_s"] < 1
    assert move["detection_mph"] is None


def test_a_boot_and_a_fault_are_events_and_not_trains(bench):
    unit = bench(scenario(faults=[fault("hum", 1, 3, volts=50)]), go=True)
    unit.run(25)
    assert trains(unit) == []
    events = unit.events()
    assert events[:2] == ["started after power-on", "fault clipping"]
    assert "cleared clipping" in events
    assert sum("no train arrived" in event for event in events) == 1


def test_records_from_before_the_clock_was_set_are_dated_but_only_in_that_boot(bench, target):
    unit = bench(target=target, maintenance=True)
    for _ in range(2):
        unit.cycle_power()
        unit.do("shunt island", 2)
        shunted = unit.frame
        unit.do("shunt off", 10)
    assert unit.ask(f"clock {NOON.timestamp():.0f}") == "2027-01-15T12:00:00Z"
    expected = NOON - timedelta(seconds=(unit.frame - shunted) / 10 + 1.5)
    first, second = trains(unit)
    assert first["time"] is None
    assert abs(second["time"] - expected) < timedelta(seconds=2)
    assert second["source"] == "maintenance"
    unit.ask(f"clock {NOON.timestamp() + 9000:.0f}")
    assert trains(unit) == [first, second]
    assert len(unit.client.ask("history 1")) == 2


def test_the_clock_agrees_with_the_calendar_for_two_centuries():
    clock = Clock()
    for seconds in range(1_000_000_000, 8_000_000_000, 86_399):
        clock.set(seconds)
        assert clock.text() == f"{datetime.fromtimestamp(seconds, UTC):%Y-%m-%dT%H:%M:%SZ}"


def test_the_last_200_trains_and_500_events_are_always_there(tmp_path):
    assert (TRAINS_KEPT, EVENTS_KEPT) == (200, 500)
    for count in range(1, 1200):
        if count % 150 == 1:
            kept = History(f"{tmp_path}/")
        kept.train([str(count), *"abcde"])
        kept.event(str(count))
        finish(kept.flush(), kept)
        for least in (200, 500) if count % 100 in (0, 1) and count > 500 else ():
            lines = finish(kept.lines(least == 200, 0), kept)
            numbers = [int(line.split()[3]) for line in lines[1:]]
            assert least <= len(numbers) <= 2 * least
            assert numbers == list(range(count - len(numbers) + 1, count + 1))


def test_a_record_torn_at_any_byte_costs_only_itself(tmp_path):
    log = Log(f"{tmp_path}/log", 100)
    finish(log.append(["first"]))
    whole = (tmp_path / "log.new").stat().st_size
    finish(log.append(["torn"]))
    data = (tmp_path / "log.new").read_bytes()
    for length in range(whole + 1, len(data)):
        for rest in (b"", b"\xff" * 900):
            (tmp_path / "log.new").write_bytes(data[:length] + rest)
            finish(log.append(["next"]))
            assert finish(log.records()) == ["first", "next"]
        finish(log.open())


def test_a_fault_that_flaps_is_written_once_a_minute_and_crowds_out_no_train(tmp_path, monkeypatch):
    kept, writes, append = History(f"{tmp_path}/"), [], Log.append
    monkeypatch.setattr(Log, "append", lambda *args: writes.append(1) or append(*args))
    for frame in range(36_000):
        kept.event("fault clipping")
        if frame % 3000 == 0:
            kept.train("abcdef")
        kept.tick()
    assert 60 <= len(writes) <= 30 + 60 + 1
    assert len(finish(kept.lines(True, 0), kept)) == 1 + 12
    assert any("too fast" in line for line in finish(kept.lines(False, 0), kept))
