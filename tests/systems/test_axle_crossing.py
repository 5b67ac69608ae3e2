"""A crossing with `axle_counters = true`, from the site file to its relays."""

import pytest

from crossbuck.errors import InputError
from crossbuck.rig import simulation
from crossbuck.rig.lineside import Lineside
from crossbuck_fw.wiring import MAINTENANCE, ROAD_CLEAR
from support import ISLAND_FT, crossing, fault, moves, scenario, seconds, simulate, train

NEVER = 1e6  # ohms


def counted(feet=2000, **more):
    return crossing(west=feet, axle_counters=True, **more)


def one_train(mph=35, out=2050, faults=(), feet=100, heading="east", released_within=4, **more):
    """Checks that the road is released behind it for good, and returns its warning."""
    tail = seconds(out + ISLAND_FT + feet, mph)
    trains = [train(mph, out, heading, length=f"{feet} ft", **more)]
    run = simulate(counted(), trains, faults, duration=tail + 12)
    (released,) = [t for t in run.times("warning", False) if t]
    assert 0 < released - tail < released_within
    assert run.changes("warning")[-1][1] is False
    assert run.changes("fault")[-1][1] is None
    return run.warning_s()


@pytest.mark.parametrize(("mph", "feet", "heading"), [(15, 6, "east"), (42, 700, "west")])
def test_a_train_that_never_shunts_gets_the_set_time(mph, feet, heading):
    assert 30 <= one_train(mph, feet=feet, heading=heading, shunt=NEVER) <= 32


@pytest.mark.parametrize("span", [(0, 25), (15, None), (41, None)])
def test_a_train_that_shunts_for_part_of_the_way_gets_the_set_time(span):
    assert 29 <= one_train(faults=[fault("loss-of-shunt", *span)]) <= 32


def test_a_chattering_shunt_is_not_taken_for_a_slow_train():
    assert one_train(faults=[fault("loss-of-shunt", period=1)], released_within=6) >= 30


def test_a_train_that_is_inside_at_the_start_is_warned_for():
    assert one_train(20, out=1000, shunt=NEVER) >= 30


def test_a_train_that_shunts_and_slows_keeps_its_constant_warning():
    slowing = train(out=2050, moves=moves((0, 35), (20, 20)), length="100 ft")
    assert 29 <= simulate(counted(), [slowing], duration=65).warning_s() <= 32


def test_an_unseen_train_that_is_gaining_as_it_enters_gets_the_set_time():
    gaining = train(out=2010, moves=moves((0, 15), (60, 45)), shunt=NEVER)
    assert 30 <= simulate(counted(), [gaining], duration=55).warning_s() <= 34


def test_an_unseen_train_that_gains_later_is_covered_by_axle_acceleration():
    late = train(out=2010, moves=moves((5, 15), (65, 45)), length="20 ft", shunt=NEVER)
    run = simulate(counted(), [late], duration=58)
    assert run.faults() == ["short-warning"]
    assert simulate(counted(axle_acceleration=0.75), [late], duration=58).warning_s() >= 30


def test_an_unseen_train_that_does_not_leave_is_warned_for_again():
    back = moves((0, 40), (38, 40), (50, 0), (130, 0), (135, -10))
    run = simulate(
        counted(), [train(out=2010, moves=back, length="60 ft", shunt=NEVER)], duration=175
    )
    assert [arrival.warning_s >= 30 for arrival in run.arrivals()] == [True, True]
    assert not run.value("warning", 60)


def test_counters_dax_a_crossing_down_the_line_for_an_unseen_train():
    near = counted(1000, name="near", frequency=525, position="1200 ft", island_frequency=4000)
    site = [counted(dax=[{"name": "near", "via": "link"}]), near]
    run = simulate(site, [train(40, 2050, length="60 ft", shunt=NEVER)], duration=68)
    assert 30 <= run.warning_s("near") <= 32
    assert not run.value("warning", 68, "near")


def test_a_cut_cable_warns_until_it_is_mended():
    run = simulate(counted(), faults=[fault("link-down", 2, 10)], duration=15)
    assert [value for _, value in run.changes("warning")] == [False, True, False]
    assert run.value("fault", 8) == "axles-disturbed"


def test_after_a_restart_it_warns_until_the_track_has_long_been_clear():
    run = simulate(counted(axle_start_time=20), faults=[fault("power-cut", 1, 2)], duration=30)
    assert 22 < run.times("warning", False)[-1] < 30


def test_a_reset_is_supervised_and_recorded():
    site = scenario(
        counted(axle_start_time=0),
        faults=[fault("false-shunt", 12, 20, position="900 ft", resistance=0.06)],
    )
    station = simulation.stations_on("host", "phasors")(site, site.crossings[0])
    lineside, frames = Lineside(site), iter(range(1, 1000))

    def ask(command, inputs=MAINTENANCE, wait=50):
        printed = b""
        for k in range(wait):
            frame = next(frames)
            typed = f"{command}\r".encode() * (k == wait - 10)
            given = inputs | lineside.inputs("main", frame)
            response = station.step(frame, given, typed, lineside.received("main", frame))
            lineside.take("main", response)
            lineside.end_frame(frame)
            printed += response.printed
        return printed.decode(), bool(response.relays & ROAD_CLEAR)

    assert "maintenance input" in ask("axles reset", 0)[0]
    assert "west, island and east" in ask("axles reset 4")[0]
    assert "does not read clear" in ask("axles reset", wait=70)[0]
    said, clear = ask("status", wait=200)
    assert "axles west:   disturbed" in said
    assert not clear
    ask("axles reset")
    said, clear = ask("history events 5")
    assert "axle counters reset to 0 west" in said
    assert clear
    station.close()
    lineside.close()


@pytest.mark.parametrize(
    ("site", "faults", "says"),
    [
        (crossing(axle_voting=True), [], "needs axle_counters"),
        (counted(axle_west="9.3"), [], "such as local.1"),
        (counted(axle_west="9.1", axle_east="9.1"), [], "two positions"),
        (counted(axle_siding1_offset="2500 ft"), [], "outside the approaches"),
        (counted(), [fault("blind-point", part="north-1")], "west-1"),
        (crossing(), [fault("blind-point", part="west-1")], "has no part"),
    ],
)
def test_a_wrong_layout_is_refused(site, faults, says):
    with pytest.raises(InputError, match=says):
        scenario(site, faults=faults)
