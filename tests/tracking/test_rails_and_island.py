import pytest

from support import crossing, fault, simulate, train


@pytest.mark.parametrize("share", [0.1, 0.5, 0.9])
@pytest.mark.parametrize(
    ("hz", "west", "east", "ballast"),
    [
        (86, 4280, 4280, 2),
        (970, 1240, 1240, 2),
        (156, 3500, 3500, 100),
        (86, 1000, 1000, 10),
        (211, 1000, 2600, 2),
        (211, 2600, 900, 3),
        (430, 1800, 0, 2),
    ],
)
def test_a_broken_rail_warns_within_five_seconds_until_it_is_mended(hz, west, east, ballast, share):
    broken = fault("broken-rail", 2, 30, position=f"{-60 - share * west} ft")
    run = simulate(crossing(hz, west, east), faults=[broken], duration=50, ballast=ballast)
    (on,), (_, off) = run.times("warning", True), run.times("warning", False)
    assert 2 <= on <= 7
    assert 30 < off < 48
    assert run.value("fault", 29) in ("broken-rail", "clipping")  # a high signal may be too high


@pytest.mark.parametrize("ohms", [0.06, 0.5])
@pytest.mark.parametrize("position", [-60, 0, 59.9])
@pytest.mark.parametrize("island_hz", [2000, 7000])
def test_a_shunt_anywhere_on_the_island_warns_at_once(island_hz, position, ohms):
    shunt = fault("false-shunt", 2, 10, position=f"{position} ft", resistance=ohms)
    run = simulate(crossing(island_frequency=island_hz), faults=[shunt], duration=25, ballast=2)
    assert run.times("island", True) == run.times("warning", True) == [pytest.approx(2.1, abs=0.11)]
    assert run.times("island", False)[-1] == pytest.approx(12, abs=0.2)
    assert not run.value("warning", 25)


@pytest.mark.parametrize("ballast", [2, 100])
def test_a_shunt_thirty_feet_outside_the_wires_is_not_on_the_island(ballast):
    run = simulate(trains=[train(0, 30)], duration=2, ballast=ballast)
    assert run.changes("island") == [(0, False)]


def test_a_unit_boots_warning():
    run = simulate(faults=[fault("power-cut", 1, 2)], duration=20)
    assert run.changes("warning") == [(0, False), (1, True), (pytest.approx(13.2, abs=0.5), False)]


def test_hum_that_clips_the_receiver_is_a_fault():
    run = simulate(faults=[fault("hum", 2, 4, volts=5)], duration=20, feed="samples")
    assert (run.times("warning", True), run.faults()[0]) == (
        [pytest.approx(2.1, abs=0.11)],
        "clipping",
    )
    assert not run.value("warning", 20)
