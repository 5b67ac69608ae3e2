import math

import pytest

from support import crossing, fault, moves, mph_to_cross, seconds, simulate, steady_run, train


def warnings(run):
    return len(run.times("warning", True))


@pytest.mark.parametrize(
    ("start", "lasting", "period"),
    [(8, 3, 0), (8, 500, 0), (30, 15, 0), (53, 8, 0), (8, 45, 1), (10, 35, 0.42), (15, 30, 7)],
)
def test_a_tracked_train_that_vanishes_or_chatters_is_warned_for_on_time(start, lasting, period):
    lost = fault("loss-of-shunt", start, start + lasting, **({"period": period} if period else {}))
    run = simulate(trains=[train(45, 3600)], faults=[lost], duration=70)
    assert 29 <= run.warning_s() <= (50 if period else 32)  # chatter brings on the cautious mode
    assert (warnings(run), run.changes("unprotected")) == (1, [])


def test_fast_chatter_is_never_taken_for_a_slower_train():
    chatter = fault("loss-of-shunt", 16, 58, period=0.314)
    run = simulate(crossing(525, 1282), [train(8.5, 750)], [chatter], duration=62)
    assert 29 <= run.warning_s() <= 33


def test_a_train_that_chatters_from_the_termination_on_is_warned_for():
    run = simulate(
        trains=[train(45, 3700)], faults=[fault("loss-of-shunt", 0, period=1)], duration=57
    )
    assert run.warning_s() >= 29


@pytest.mark.parametrize("period", [0.5, 0.3])
def test_chatter_too_fast_for_the_carrier_is_seen_by_the_island_tone(period):
    chatter = fault("loss-of-shunt", 0, period=period)
    run = simulate(trains=[train(45, 4200)], faults=[chatter], duration=64, ballast=20)
    assert run.warning_s() >= 28


@pytest.mark.parametrize(
    ("site", "mph", "ballast", "period"),
    [
        ((211, 5494), 17, 29, 0.37),
        ((114, 7448, 0), 125, 13, 0.35),
        ((86, 1475), 28, 48, 0.69),
        ((211, 3804), 74, 4, 0.58),
        ((86, 4958, 9280), 83, 79, 0.39),
        ((211, 4608), 89, 15, 2.26),
    ],
)
def test_chatter_beyond_the_island_tones_reach_is_seen_by_its_ripple(site, mph, ballast, period):
    chatter, out = fault("loss-of-shunt", 0, period=period), site[1] + 4 * mph
    until = seconds(out, mph) + 2
    run = simulate(crossing(*site), [train(mph, out)], [chatter], duration=until, ballast=ballast)
    assert run.warning_s() >= 24


def test_fast_chatter_latches_an_alarm_and_leaves_its_own_train_on_time():
    chatter = fault("loss-of-shunt", 12, 45, period=0.3)
    run = simulate(trains=[train(45, 3600)], faults=[chatter], duration=130)
    assert 29 <= run.warning_s() <= 33
    assert run.value("fault", 130) == "erratic-shunting"


def test_a_power_cut_does_not_end_the_cautious_mode():
    hidden, slow = train(45, 300, name="hidden"), train(20, 6500)
    faults = [fault("loss-of-shunt", 0, 4.4, train="hidden"), fault("power-cut", 80, 85)]
    run = simulate(trains=[hidden, slow], faults=faults, duration=130)
    assert (run.value("fault", 100), run.value("warning", 100)) == ("short-warning", False)
    assert run.value("warning", 130)


def test_a_slow_train_that_vanishes_just_inside_the_termination_is_carried_forward():
    lost = fault("loss-of-shunt", 9, 38)
    run = simulate(crossing(970, 484), [train(8, 510)], [lost], duration=44, ballast=5)
    assert 29 <= run.warning_s() <= 33


def test_the_ripple_of_fast_chatter_is_not_taken_for_a_train_that_has_turned_back():
    chatter = fault("loss-of-shunt", 26.3, 37.6, period=0.322)
    slow = train(6, 352, shunt=0.098)
    run = simulate(crossing(970, 2044), [slow], [chatter], duration=41, ballast=28)
    assert run.warning_s() >= 29


def test_chatter_on_a_one_sided_island_does_not_open_the_road():
    chatter = fault("loss-of-shunt", 38, 60, period=7)
    run = simulate(crossing(east=0), [train(20, 1100)], [chatter], duration=70)
    assert (warnings(run), run.changes("unprotected")) == (1, [])


def test_a_train_that_never_reappears_holds_the_warning_for_the_long_timer():
    run = simulate(
        crossing(loss_of_shunt_time=60),
        [train(45, 2400)],
        [fault("loss-of-shunt", 10)],
        duration=110,
    )
    assert run.times("warning", False)[1] == pytest.approx(seconds(2400, 45) + 60 + 8, abs=1)


def test_erratic_shunting_latches_an_alarm():
    run = simulate(
        trains=[train(45, 3600)], faults=[fault("loss-of-shunt", 8, 40, period=8)], duration=130
    )
    assert run.value("fault", 130) == "erratic-shunting"


def test_a_test_shunt_with_the_maintenance_input_closed_is_no_short_warning():
    shunt = fault("false-shunt", 3, 6, position="0 ft", resistance=0.06)
    assert simulate(faults=[shunt], duration=20).faults() == ["short-warning"]
    assert simulate(faults=[shunt, fault("maintenance", 1, 9)], duration=20).faults() == []


@pytest.mark.parametrize("side", [{}, {"west_of": "0 ft"}, {"east_of": "0 ft"}])
def test_a_storm_causes_no_warning_and_leaves_the_next_train_its_time(side):
    storm, seen = fault("ballast", 1, ballast=4, ramp=300, **side), []
    run = simulate(
        trains=[train(55, 29000)],
        faults=[storm],
        duration=361,
        ballast=50,
        observe=lambda *s: seen.append(s[2].report),
    )
    assert (warnings(run), run.faults()) == (1, [])
    assert 28 <= run.warning_s() <= (37 if side else 32)  # uneven ballast is met by warning early
    assert side or seen[3100].ex / 10 == pytest.approx(4, rel=0.05)


def test_the_steep_start_of_drying_causes_no_warning():
    drying = fault("ballast", 30, ballast=65, ramp=620)
    run = simulate(crossing(645, 2234), faults=[drying], duration=45, ballast=2.6)
    assert warnings(run) == 0


@pytest.mark.parametrize("mph", [0, 0.5])
def test_a_standing_or_creeping_train_is_not_learned_as_weather(mph):
    seen, stop = [], train(out=3000, moves=moves((0, 20), (20, mph)))
    storm = fault("ballast", 30, ballast=5, ramp=150)
    run = simulate(
        trains=[stop],
        faults=[storm],
        duration=220,
        ballast=15,
        observe=lambda *s: seen.append(s[2].report),
    )
    assert seen[-1].distance / 64 == pytest.approx(2707 - mph * 308, rel=0.07)
    assert warnings(run) == 0


def test_ballast_too_wet_for_the_approach_warns_and_alarms_until_it_dries():
    run = simulate(
        faults=[fault("ballast", 1, 150, ballast=0.8, ramp=120)], duration=290, ballast=3
    )
    assert run.value("fault", 149) == "ballast"
    assert (run.value("warning", 149), run.value("warning", 290), warnings(run)) == (True, False, 1)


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
    assert (warnings(run), run.value("warning", 100), run.faults()) == (1, True, ["broken-rail"])


def test_a_bad_bond_that_mends_itself_gives_the_road_back():
    bond = fault("bad-bond", 1, 30, position="-400 ft", resistance=2, ramp=20)
    run = simulate(crossing(970, 1240), faults=[bond], duration=200, ballast=30)
    assert (run.value("fault", 30), run.value("warning", 200)) == ("broken-rail", False)


def test_a_train_outside_a_resistive_termination_is_no_bad_bond():
    run = simulate(
        crossing(156, 600, termination_resistance=0.3), [train(10, 1300)], duration=90, ballast=10
    )
    assert run.faults() == []


def test_a_train_that_enters_as_a_storm_ends_is_not_taken_for_the_weather():
    storm = fault("ballast", 1, ballast=3.1, ramp=100)
    run = simulate(crossing(348, 2377), [train(46, 9190)], [storm], duration=137, ballast=15)
    assert 28 <= run.warning_s() <= 34


def test_a_standing_train_on_a_noisy_track_is_not_taken_for_chatter():
    stops = train(out=4500, moves=moves((30, 30), (50, 0)))
    run = simulate(trains=[stops], duration=200, noise=3)
    assert (warnings(run), run.faults()) == (0, [])


def test_salt_stays_a_fault_when_a_train_comes_up_behind_it():
    salt = fault("false-shunt", 1, position="-1065 ft", resistance=0.18, ramp=200)
    run = simulate(crossing(156, 4257), [train(80, 32000)], [salt], duration=274, ballast=5)
    assert (run.faults()[0], run.warning_s() >= 29) == ("false-shunt", True)


@pytest.mark.parametrize(("mph", "ohms"), [(8, 0.06), (8, 0.5), (8, 2), (60, 1)])
def test_a_shunt_spread_over_poor_axles_is_allowed_for(mph, ohms):
    spread = train(mph, 60 * mph, axles="every", shunt=ohms)
    assert simulate(trains=[spread], duration=42).warning_s() >= 28


@pytest.mark.parametrize(
    ("position", "ramp"), [("-2000 ft", 30), ("-500 ft", 120), ("-2000 ft", 200)]
)
def test_salt_that_builds_up_ends_as_a_warning_and_an_alarm(position, ramp):
    salt = fault("false-shunt", 1, position=position, resistance=0.1, ramp=ramp)
    run = simulate(crossing(low_ez_time=90), faults=[salt], duration=230)
    assert run.value("warning", 230)
    assert run.value("fault", 230) in ("false-shunt", "sudden-shunt", "broken-rail")


def test_a_departing_train_that_brakes_to_a_stop_causes_no_warning():
    run = simulate(trains=[train(out=1500, moves=moves((50, 30), (65, 0)))], duration=100)
    assert (warnings(run), run.value("warning", 100)) == (1, False)


def test_positive_start_holds_the_road_for_a_standing_train_until_its_timer_ends():
    stop = [train(out=2200, moves=moves((0, 30), (60, 0)))]
    held = simulate(crossing(positive_start="1000 ft"), stop, duration=120)
    timed = simulate(crossing(positive_start="1000 ft", positive_start_time=30), stop, duration=120)
    assert held.value("warning", 120)
    assert timed.times("warning", False)[-1] == pytest.approx(60 + 30 + 8, abs=4)


def test_positive_start_does_not_hold_the_road_behind_a_train():
    run, tail_clears = steady_run(crossing(positive_start="1000 ft"), 20)
    assert run.times("warning", False)[-1] <= tail_clears + 6


def test_a_train_that_backs_off_the_island_releases_the_road_and_is_warned_for_again():
    shunting = moves((0, 10), (40, 10), (50, -10), (95, -10), (105, 10))
    run = simulate(trains=[train(out=600, moves=shunting, length="100 ft")], duration=160)
    assert [value for _, value in run.changes("warning")] == [False, True, False, True]
    assert min(arrival.warning_s for arrival in run.arrivals()) >= 29


@pytest.mark.parametrize("headway_s", [70, 100])
def test_a_second_train_behind_the_first_gets_its_warning(headway_s):
    first, second = train(45, 2400), train(45, 2400 + 720 + 66 * headway_s)
    run = simulate(trains=[first, second], duration=50 + headway_s)
    # As one train gives way to the other the reading bends like acceleration, which warns early.
    assert 28 <= run.arrivals()[1].warning_s <= 50


@pytest.mark.parametrize("standing_ft", [400, 1500])
def test_a_train_from_the_other_side_is_not_hidden_by_one_that_stands(standing_ft):
    stands = train(out=standing_ft + 220, moves=moves((0, 10), (30, 0)), name="stands")
    run = simulate(trains=[stands, train(55, 8000, "west")], duration=100)
    assert 25 <= run.warning_s() <= 45


@pytest.mark.parametrize("at", [3, 25, 45, 58])
def test_a_reboot_anywhere_in_the_approach_never_shortens_the_warning(at):
    run = simulate(trains=[train(45, 3600)], faults=[fault("power-cut", at, at + 1)], duration=70)
    assert run.value("warning", at + 4)
    assert run.warning_s() >= 29
    assert run.changes("unprotected") == []


@pytest.mark.parametrize(
    ("site", "wet", "side"),
    [((645, 2190), 2.5, {}), ((285, 1970, 2230), 3.5, {}), ((645, 2930), 4.7, {"west_of": "0 ft"})],
)
def test_a_unit_that_boots_after_heavy_rain_finds_the_ballast(site, wet, side):
    faults = [fault("power-cut", 1, 4), fault("ballast", 2, ballast=wet, **side)]
    run = simulate(crossing(*site), faults=faults, duration=70, ballast=60)
    assert (run.value("warning", 70), run.value("fault", 70)) == (False, None)


def test_wandering_mains_and_a_neighbours_carrier_change_nothing():
    strays = [
        fault("mains-wander", frequency=0.05, period=20),
        fault("interference", volts=0.5, frequency=285),
    ]
    run, _ = steady_run(crossing(348, 2000), 30, faults=strays, mains=50, feed="samples")
    assert 29 <= run.warning_s() <= 32
    assert (warnings(run), run.faults()) == (1, [])


@pytest.mark.parametrize(("volts", "hz"), [(0.3, 156.5), (0.03, 157), (0.01, 156.15)])
def test_interference_too_strong_to_measure_through_is_a_named_fault(volts, hz):
    run = simulate(faults=[fault("interference", 2, volts=volts, frequency=hz)], duration=50)
    assert run.value("warning", 50)
    assert run.value("fault", 50) == "interference"
