import math

import pytest

from support import crossing, fault, moves, mph_to_cross, simulate, train


def test_a_train_that_stood_too_long_is_no_false_shunt_once_it_has_passed():
    stops = train(
        out=900,
        length="100 ft",
        moves=moves((0, 20), (20, 0), (95, 0), (115, 20), (150, 20), (170, 0)),
    )
    run = simulate(crossing(low_ez_time=60), [stops], duration=200)
    assert ("false-shunt" in run.faults(), run.value("warning", 200)) == (True, False)


def test_nor_is_one_that_shunted_late_and_stood():
    points = (0, 30), (35, 30), (50, 0), (80, 0), (95, 20), (160, 20), (170, 0)
    stops = train(out=3700, length="200 ft", moves=moves(*points))
    run = simulate(trains=[stops], faults=[fault("loss-of-shunt", 0, 20)], duration=200)
    assert (run.value("fault", 200), run.value("warning", 200)) == (None, False)


@pytest.mark.parametrize("ohms", [0.03, 0.3, 3])
@pytest.mark.parametrize("where", ["-100 ft", "-1500 ft", "-3000 ft", "1500 ft", "termination"])
def test_a_bad_bond_or_termination_never_shortens_the_warning(where, ohms):
    if where == "termination":
        bad = fault("termination", 1, resistance=ohms + 0.03, ramp=10, west_of="0 ft")
    else:
        bad = fault("bad-bond", 1, position=where, resistance=ohms, ramp=10)
    assert (
        simulate(trains=[train(60, 4900)], faults=[bad], duration=57, ballast=5).warning_s() >= 28
    )


@pytest.mark.parametrize(
    ("hz", "west", "east", "ballast", "share", "ohms"),
    [
        (970, 1240, 1240, 100, 0.02, 1),
        (970, 1240, 1240, 100, 0.3, 1),
        (970, 1240, 1240, 100, 0.6, 1),
        (970, 1240, 1240, 100, -0.3, 1),
        (156, 3500, 3500, 10, 0.6, 1),
        (86, 5285, 5285, 23, 0.02, 0.4),
        (970, 1000, 0, 100, 0.3, 1.4),
        (211, 1200, 1200, 4, 0.25, 0.3),
        (645, 2700, 2100, 15, 0.02, 2),
        (790, 460, 460, 20, 0.02, 0.3),
    ],
)
def test_a_bond_that_grows_is_not_followed_as_rain(hz, west, east, ballast, share, ohms):
    place = -math.copysign(60, share) - share * west
    bond = fault("bad-bond", 1, position=f"{place} ft", resistance=ohms, ramp=20)
    coming = train(mph_to_cross(west, 40), 1.7 * west)
    run = simulate(crossing(hz, west, east), [coming], [bond], duration=69, ballast=ballast)
    assert run.warning_s() >= 28


def test_a_bad_bond_stays_a_fault_when_a_slow_train_brings_the_reading_down():
    bond = fault("bad-bond", 1, position="-100 ft", resistance=1.6, ramp=10)
    run = simulate(crossing(970, 1230), [train(8, 1450)], [bond], duration=100, ballast=4)
    assert (run.warnings(), run.value("warning", 100), run.faults()) == (1, True, ["broken-rail"])


def test_a_bad_bond_that_mends_itself_gives_the_road_back():
    bond = fault("bad-bond", 1, 30, position="-400 ft", resistance=2, ramp=20)
    run = simulate(crossing(970, 1240), faults=[bond], duration=200, ballast=30)
    assert (run.value("fault", 30), run.value("warning", 200)) == ("broken-rail", False)


def test_a_train_outside_a_resistive_termination_is_no_bad_bond():
    run = simulate(
        crossing(156, 600, termination_resistance=0.3), [train(10, 1300)], duration=90, ballast=10
    )
    assert run.faults() == []


def test_salt_stays_a_fault_when_a_train_comes_up_behind_it():
    salt = fault("false-shunt", 1, position="-1065 ft", resistance=0.18, ramp=200)
    run = simulate(crossing(156, 4257), [train(80, 32000)], [salt], duration=274, ballast=5)
    assert (run.faults()[0], run.warning_s() >= 29) == ("false-shunt", True)


@pytest.mark.parametrize(
    ("site", "place", "ohms", "ramp"),
    [
        ((156, 3900), -156, 0.14, 0),
        ((156, 3900), -156, 0.14, 60),
        ((430, 965), -98, 0.18, 60),
        ((430, 2800), -658, 0.5, 60),
        ((211, 3660, 0), -1224, 0.27, 60),
    ],
)
def test_a_train_behind_salt_is_not_taken_for_the_salt_going_away(site, place, ohms, ramp):
    salt = fault("false-shunt", 1, position=f"{place} ft", resistance=ohms, ramp=ramp)
    coming = train(mph_to_cross(site[1], 40), site[1] * 3.2)
    run = simulate(crossing(*site), [coming], [salt], duration=130, ballast=20)
    assert run.warning_s() >= 28


def test_salt_is_a_fault_again_once_a_train_has_gone_by():
    salt = fault("false-shunt", 2, position="-1050 ft", resistance=0.06)
    run = simulate(trains=[train(60, 4500), train(60, 15000)], faults=[salt], duration=172)
    assert run.value("fault", 120) == "false-shunt"
    assert min(arrival.warning_s for arrival in run.arrivals()) >= 29


@pytest.mark.parametrize(
    ("position", "ramp"), [("-2000 ft", 30), ("-500 ft", 120), ("-2000 ft", 200)]
)
def test_salt_that_builds_up_ends_as_a_warning_and_an_alarm(position, ramp):
    salt = fault("false-shunt", 1, position=position, resistance=0.1, ramp=ramp)
    run = simulate(crossing(low_ez_time=90), faults=[salt], duration=230)
    assert run.value("warning", 230)
    assert run.value("fault", 230) in ("false-shunt", "sudden-shunt", "broken-rail")
