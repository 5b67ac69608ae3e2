import pytest

from support import crossing, fault, moves, seconds, simulate, train


@pytest.mark.parametrize(
    ("start", "lasting", "period"),
    [(8, 3, 0), (8, 500, 0), (30, 15, 0), (53, 8, 0), (8, 45, 1), (10, 35, 0.42), (15, 30, 7)],
)
def test_a_tracked_train_that_vanishes_or_chatters_is_warned_for_on_time(start, lasting, period):
    lost = fault("loss-of-shunt", start, start + lasting, **({"period": period} if period else {}))
    run = simulate(trains=[train(45, 3600)], faults=[lost], duration=70)
    assert 29 <= run.warning_s() <= (50 if period else 32)  # chatter brings on the cautious mode
    assert (run.warnings(), run.changes("unprotected")) == (1, [])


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
    assert (run.warnings(), run.changes("unprotected")) == (1, [])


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
    assert (run.warnings(), run.value("fault", 150)) == (0, None)


@pytest.mark.parametrize(
    ("site", "feet", "warnings"),
    [
        ((156, 3500, 3500), 1500, 1),
        ((156, 3500, 3500), 3315, 1),
        ((156, 3500, 1500), 2500, 1),
        ((156, 3500, 2500), 3100, 1),
        ((86, 7000, 7000), 6570, 0),  # too near the termination to be sudden
        ((86, 1000, 1000), 710, 1),
        ((114, 1200, 3400), 1164, 1),
    ],
)
def test_a_test_shunt_that_is_taken_off_the_approach_gives_the_road_back(site, feet, warnings):
    shunt = fault("false-shunt", 2, 12, position=f"-{feet} ft", resistance=0.06)
    run = simulate(crossing(*site), faults=[shunt], duration=30)
    assert (run.warnings(), run.value("warning", 30), run.value("fault", 30)) == (
        warnings,
        False,
        None,
    )


@pytest.mark.parametrize(
    "shunts",
    [
        [(2, 12, 1810), (40, 50, 1810)],
        [(2, 12, 410), (30, 40, 1200), (60, 70, 2000), (90, 100, 2800)],
        [(2, 15, 1500), (16, 30, 2500)],
        [(2, 15, 1500), (12, 30, 2500)],
    ],
)
def test_each_of_several_test_shunts_warns_and_the_last_gives_the_road_back(shunts):
    faults = [
        fault("false-shunt", start, until, position=f"-{feet} ft", resistance=0.06)
        for start, until, feet in shunts
    ]
    end = shunts[-1][1] + 18
    run = simulate(faults=faults, duration=end)
    assert all(run.value("warning", start + 3) for start, _, _ in shunts)
    assert (run.value("warning", end), run.value("fault", end)) == (False, None)


def test_losses_of_shunt_on_separate_moves_do_not_add_up_to_an_alarm():
    visit = (0, 20), (20, 20), (30, 0), (55, 0), (65, -20), (85, -20), (95, 0)
    visits = [(100 * n + at, mph) for n in range(3) for at, mph in visit[bool(n) :]]
    points = sorted([*visits, (110, 20), (210, 20)])
    blips = [fault("loss-of-shunt", 100 * n + 42, 100 * n + 44) for n in range(3)]
    run = simulate(trains=[train(out=3650, moves=moves(*points))], faults=blips, duration=260)
    assert "erratic-shunting" not in run.faults()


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


def test_a_train_that_is_assumed_to_move_does_not_give_way_to_one_that_is_due_later():
    near = train(out=1440, length="100 ft", moves=moves((0, 30), (20, 0), (85, 0), (115, 30)))
    trains = [near | {"name": "near"}, train(20, 5000, "west", name="far")]
    lost = [fault("loss-of-shunt", 40, train="near"), fault("loss-of-shunt", 70, 72, train="far")]
    assert simulate(trains=trains, faults=lost, duration=125).warning_s() >= 29


def test_a_train_that_shunted_late_and_then_stood_is_still_taken_to_be_starting():
    restarts = train(out=2400, moves=moves((0, 30), (20, 30), (35, 0), (70, 0), (100, 30)))
    lost = [fault("loss-of-shunt", 0, 10), fault("loss-of-shunt", 65)]
    assert simulate(trains=[restarts], faults=lost, duration=115).warning_s() >= 29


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


def test_a_standing_train_on_a_noisy_track_is_not_taken_for_chatter():
    stops = train(out=4500, moves=moves((30, 30), (50, 0)))
    run = simulate(trains=[stops], duration=200, noise=3)
    assert (run.warnings(), run.faults()) == (0, [])


@pytest.mark.parametrize(("mph", "ohms"), [(8, 0.06), (8, 0.5), (8, 2), (60, 1)])
def test_a_shunt_spread_over_poor_axles_is_allowed_for(mph, ohms):
    spread = train(mph, 60 * mph, axles="every", shunt=ohms)
    assert simulate(trains=[spread], duration=42).warning_s() >= 28


@pytest.mark.parametrize(("hz", "ohms"), [(2140, 0.5), (4900, 1)])
@pytest.mark.parametrize("heading", ["east", "west"])
def test_a_row_of_poor_axles_holds_the_island_until_its_tail_is_off(hz, ohms, heading):
    row = train(3, 100, heading, axles="every", shunt=ohms, length="102 ft")
    tail_off = seconds(100 + 120 + 102, 3)
    run = simulate(crossing(island_frequency=hz), [row], duration=tail_off + 8)
    assert tail_off <= run.times("island", False)[-1] <= tail_off + 6
    assert run.changes("unprotected") == []
