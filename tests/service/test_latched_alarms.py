import pytest

from crossbuck.rig.commission import calibrate
from crossbuck_fw.service.history import History
from crossbuck_fw.service.lines import seal


@pytest.fixture
def alarmed(bench):
    def make(**how):
        unit = bench(**how)
        unit.do("shunt island", 3)
        unit.do("shunt off", 25)
        assert (unit.faults, unit.warning) == (["short-warning"], False)
        return unit

    return make


def test_an_alarm_outlasts_power_cuts(alarmed, target):
    unit = alarmed(target=target)
    for _ in range(2):
        unit.cycle_power()
        assert (unit.faults, unit.warning) == (["short-warning"], False)


def test_an_alarm_outlasts_a_change_of_settings(alarmed):
    unit = alarmed()
    unit.do("maintenance on")
    unit.ask("set warning_time 31", "save")
    unit.run(15)
    assert unit.faults == ["short-warning"]


@pytest.mark.parametrize("command", ["faults clear", "reboot"])
def test_only_a_maintainer_ends_an_alarm_and_then_it_stays_ended(alarmed, command):
    unit = alarmed()
    assert "maintenance" in unit.refusal(command)
    unit.do("maintenance on")
    unit.ask(command)
    unit.run(2)
    unit.cycle_power()
    assert unit.faults == []


def test_an_alarm_is_set_aside_in_rig_mode_and_is_there_again_after_it(alarmed):
    unit = alarmed()
    unit.do("maintenance on")
    unit.ask("rig " + calibrate(unit.scenario, unit.crossing).text())
    unit.run(2)
    assert unit.faults == ["rig-feed"]
    unit.ask("reboot")
    unit.run(15)
    assert unit.faults == ["short-warning"]


def test_an_alarm_can_be_ended_while_the_unit_has_no_calibration(alarmed):
    unit = alarmed()
    stored = (unit.folder / "unit.cfg").read_bytes()
    unit.do("maintenance on")
    unit.ask("set frequency 211", "save", "faults clear")
    unit.run(3)
    assert unit.faults == ["uncalibrated"]
    (unit.folder / "unit.cfg").write_bytes(stored)
    unit.cycle_power()
    assert unit.faults == []


def test_a_cable_alone_cannot_end_the_alarm_of_a_unit_that_has_no_calibration(alarmed):
    unit = alarmed()
    stored = (unit.folder / "unit.cfg").read_bytes()
    unit.do("maintenance on")
    unit.ask("set frequency 211", "save")
    unit.do("maintenance off", 3)
    unit.ask("reboot")
    unit.run(3)
    (unit.folder / "unit.cfg").write_bytes(stored)
    unit.cycle_power()
    assert unit.faults == ["short-warning"]


@pytest.mark.parametrize(("last", "stored"), [(["short-warning"], "short-warning"), ([], "-")])
def test_alarms_are_stored_at_once_however_much_history_is_waiting(tmp_path, last, stored):
    history = History(f"{tmp_path}/")
    for _ in range(400):
        history.event("fault interference")
        history.tick()
    for changes in ([[], ["erratic-shunting"]] * 30, [last]):
        for alarms in changes:
            history.latch(alarms)
        for _ in range(20):
            history.tick()
    assert History(f"{tmp_path}/").latched() == [stored]


def test_a_torn_record_does_not_end_an_alarm(alarmed):
    unit = alarmed()
    with (unit.folder / "alarms.new").open("ab") as file:
        file.write(b"\n" + seal("1", "1 - 60 -")[:-5])
    unit.cycle_power()
    assert unit.faults == ["short-warning"]


def test_alarms_of_format_1_still_open(bench):
    unit = bench()
    record = seal("1", "3 2027-01-15T12:00:00Z 86469 short-warning erratic-shunting")
    (unit.folder / "alarms.new").write_bytes(b"\n" + record[:-2])
    unit.cycle_power()
    assert unit.faults == ["short-warning", "erratic-shunting"]
