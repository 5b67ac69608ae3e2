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


@pytest.mark.parametrize(("mph", "inside"), [(5, 200), (8, 300), (60, 260)])
def test_a_train_that_vanishes_in_the_outer_300_ft_is_still_warned_for(mph, inside):
    out = 3500 + 5 * mph
    lost = fault("loss-of-shunt", seconds(5 * mph + inside, mph))
    run = simulate(trains=[train(mph, out)], faults=[lost], duration=seconds(out, mph) + 1)
    assert run.warning_s() >= 24


def test_a_late_shunt_that_goes_before_it_has_a_speed_holds_the_warning():
    lost = [fault("loss-of-shunt", 0, 35), fault("loss-of-shunt", 38)]
    run = simulate(trains=[train(45, 3830)], faults=lost, duration=60)
    assert run.warning_s() >= run.arrivals()[0].t - 35 - 3


def test_a_standing_train_that_vanishes_is_taken_to_be_starting():
    restarts = train(out=1440, moves=moves((0, 30), (20, 0), (60, 0), (90, 30)))
    run = simulate(trains=[restarts], faults=[fault("loss-of-shunt", 55)], duration=100)
    assert run.warning_s() >= 29
    assert "loss-of-shunt" in run.faults()


def test_a_standing_train_that_vanishes_for_a_moment_causes_no_warning():
    stands = train(out=3000, moves=moves((0, 30), (20, 0)))
    run = simulate(trains=[stands], faults=[fault("loss-of-shunt", 40, 46)], duration=150)
    assert (warnings(run), run.value("fault", 150)) == (0, None)


def test_a_test_shunt_that_is_taken_off_the_approach_gives_the_road_back():
    shunt = fault("false-shunt", 2, 12, position="-1500 ft", resistance=0.06)
    run = simulate(faults=[shunt], duration=30)
    assert (warnings(run), run.value("warning", 30), run.value("fault", 30)) == (1, False, None)


@pytest.mark.parametrize(
    ("site", "mph", "period"),
    [
        ((211, 1000), 15, 6),
        ((430, 1262), 24, 4.08),
        ((156, 2019), 39, 2.48),
        ((430, 2124), 21, 0.39),
    ],
)
def test_a_departing_train_that_chatters_causes_no_warning(site, mph, period):
    off = seconds(45 * mph + 720, mph)
    chatter, until = fault("loss-of-shunt", off + 14, period=period), off + seconds(site[1], mph)
    run = simulate(
        crossing(*site), [train(mph, 45 * mph)], [chatter], duration=until + 15, ballast=50
    )
    assert [t for t in run.times("warning", True) if t > off] == []


@pytest.mark.parametrize(
    "losses",
    [
        [fault("loss-of-shunt", 44, 46), fault("loss-of-shunt", 57, 91)],
        *([fault("loss-of-shunt", 30, 120, period=period)] for period in (3, 5, 8, 10)),
    ],
)
def test_a_train_that_shunts_badly_as_it_leaves_is_warned_for_when_it_backs_up(losses):
    backs = train(out=300, length="100 ft", moves=moves((40, 30), (50, 0), (52, 0), (67, -30)))
    assert simulate(trains=[backs], faults=losses, duration=95).arrivals()[1].warning_s >= 20


def test_a_train_that_is_only_assumed_to_move_gives_way_to_one_that_was_measured():
    stands = train(out=3600, length="100 ft", moves=moves((10, 30), (15, 0)), name="stands")
    lost = [fault("loss-of-shunt", 35, train="stands"), fault("loss-of-shunt", 50, 71)]
    assert (
        simulate(trains=[stands, train(80, 8427, "west")], faults=lost, duration=73).warning_s()
        >= 25
    )


def test_a_train_that_stood_too_long_is_no_false_shunt_once_it_has_passed():
    stops = train(
        out=900,
        length="100 ft",
        moves=moves((0, 20), (20, 0), (95, 0), (115, 20), (150, 20), (170, 0)),
    )
    run = simulate(crossing(low_ez_time=60), [stops], duration=200)
    assert ("false-shunt" in run.faults(), run.value("warning", 200)) == (True, False)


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


@pytest.mark.parametrize(
    ("site", "out", "ballasts"),
    [((156, 3500), 2450, (50, 4)), ((86, 6800), 3800, (50, 4)), ((348, 2600), 2100, (2.1, 50))],
)
def test_ballast_is_followed_behind_a_standing_train(site, out, ballasts):
    seen, stop = [], train(out=out + 220, moves=moves((0, 15), (20, 0)))
    run = simulate(
        crossing(*site),
        [stop],
        [fault("ballast", 30, ballast=ballasts[1], ramp=300)],
        duration=345,
        ballast=ballasts[0],
        observe=lambda *s: seen.append(s[2].report),
    )
    assert (warnings(run), run.faults()) == (0, [])
    assert seen[-1].distance / 64 == pytest.approx(out, rel=0.03)
    assert seen[-1].ex / 10 == pytest.approx(ballasts[1], rel=0.3)


@pytest.mark.parametrize(
    ("site", "ballasts"),
    [((114, 1560), (50, 2.2)), ((86, 2900), (50, 2.6)), ((348, 2625), (2, 50))],
)
def test_the_steepest_weather_causes_no_warning_down_to_the_wettest_ballast(site, ballasts):
    storm = fault("ballast", 10, ballast=ballasts[1], ramp=294)
    run = simulate(crossing(*site), faults=[storm], duration=330, ballast=ballasts[0])
    assert (warnings(run), run.faults()) == (0, [])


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


def test_a_train_that_stands_through_a_storm_and_backs_away_is_no_false_shunt():
    backs = train(out=3000, moves=moves((0, 10), (20, 0), (180, 0), (200, -10)))
    storm = fault("ballast", 30, ballast=5, ramp=150)
    run = simulate(trains=[backs], faults=[storm], duration=230, ballast=15)
    assert (warnings(run), run.faults()) == (0, [])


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


def test_a_fast_train_close_behind_is_known_by_a_reading_that_slows_too_hard():
    first, second = train(60, 3000), train(60, 3000 + 720 + 88 * 40)
    run = simulate(trains=[first, second], duration=84)
    assert run.arrivals()[1].warning_s >= 24


def test_a_train_that_comes_while_the_unit_is_blind_is_not_taken_for_the_last_one():
    trains = [train(54, 3000), train(54, 12000)]
    broken = fault("broken-rail", 28, position="-920 ft")
    run = simulate(crossing(86, 2820, 0), trains, [broken], duration=154, ballast=70)
    assert min(arrival.warning_s for arrival in run.arrivals()) >= 29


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
