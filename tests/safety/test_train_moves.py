import pytest

from support import crossing, fault, moves, simulate, steady_run, train


def test_a_departing_train_that_brakes_to_a_stop_causes_no_warning():
    run = simulate(trains=[train(out=1500, moves=moves((50, 30), (65, 0)))], duration=100)
    assert (run.warnings(), run.value("warning", 100)) == (1, False)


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
