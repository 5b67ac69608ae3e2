import pytest

from crossbuck_fw.service.checks import APPROACH_TABLE, longest_approach
from support import crossing, moves, mph_to_cross, seconds, simulate, steady_run, train


@pytest.mark.parametrize("ballast", [2, 100])
@pytest.mark.parametrize("hz", [row[0] for row in APPROACH_TABLE])
def test_the_fastest_and_slowest_trains_get_the_set_time_and_release_the_road(hz, ballast):
    feet = round(0.8 * longest_approach(hz, ballast))
    for mph, heading in ((min(125, mph_to_cross(feet)), "east"), (5, "west")):
        run, tail_clears = steady_run(crossing(hz, feet), mph, heading, ballast=ballast)
        assert 29 <= run.warning_s() <= 32
        assert tail_clears < run.times("warning", False)[-1] <= tail_clears + 6
        assert (len(run.times("warning", True)), run.faults()) == (1, [])


@pytest.mark.parametrize(
    "prediction", ["zero-crossing", "arrival-time", "second-order", "combined"]
)
def test_every_prediction_gives_a_steady_train_the_set_time(prediction):
    run, _ = steady_run(crossing(prediction=prediction, warning_time=25), 50)
    assert 24 <= run.warning_s() <= 27


def warning_by(prediction, *points):
    return simulate(
        crossing(prediction=prediction), [train(out=3700, moves=moves(*points))]
    ).warning_s()


def test_acceleration_that_can_be_foreseen_does_not_shorten_the_warning():
    gaining = (0, 10), (120, 70)
    assert warning_by("zero-crossing", *gaining) < 27
    assert 29 <= warning_by("combined", *gaining) <= 33


def test_only_the_second_order_prediction_gives_credit_for_braking():
    braking = (0, 60), (75, 12)
    assert warning_by("combined", *braking) > 35
    assert 29 <= warning_by("second-order", *braking) <= 35


@pytest.mark.parametrize(("west", "east"), [(3500, 3000), (3500, 1200), (3500, 0)])
def test_a_train_on_the_longer_approach_gets_the_set_time(west, east):
    run, tail_clears = steady_run(crossing(156, west, east), 22)
    assert 29 <= run.warning_s() <= 32
    assert run.times("warning", False)[-1] <= tail_clears + 6
    assert (len(run.times("warning", True)), run.faults()) == (1, [])


@pytest.mark.parametrize("ballast", [2, 30])
@pytest.mark.parametrize("west", [700, 1500, 2800])
def test_a_train_on_the_shorter_approach_never_gets_less(west, ballast):
    run, _ = steady_run(crossing(156, west, 3100), mph_to_cross(west), ballast=ballast)
    assert run.warning_s() >= 29


def test_a_crawling_train_is_warned_for_at_the_minimum_distance():
    run = simulate(trains=[train(1, 200, length="20 ft")], duration=140)
    assert run.warning_s() == pytest.approx(seconds(98, 1), abs=3)


def test_the_road_opens_when_a_train_stops_short_and_closes_when_it_moves():
    stop = moves((10, 40), (40, 0), (100, 0), (130, 20))
    run = simulate(trains=[train(out=2100, moves=stop)], duration=150)
    assert [value for _, value in run.changes("warning")] == [False, True, False, True]
    assert 40 < run.times("warning", False)[1] < 55
    assert run.times("warning", True)[1] > 100
    assert run.warning_s() >= 25


def test_a_train_that_stops_within_the_minimum_distance_holds_the_warning():
    run = simulate(trains=[train(out=2113, moves=moves((20, 40), (50, 0)))], duration=120)
    assert [value for _, value in run.changes("warning")] == [False, True]


def test_the_warning_outlasts_its_cause_by_the_pickup_delay():
    stopping = [train(out=2500, moves=moves((20, 40), (24, 0)))]
    runs = [simulate(crossing(pickup_delay=delay), stopping, duration=60) for delay in (4, 20)]
    quick, slow = (run.times("warning", False)[1] for run in runs)
    assert 24 < quick < 30
    assert slow - quick == pytest.approx(16)


def test_the_estimates_follow_the_train():
    seen = {}
    gaining = train(out=3400, moves=moves((0, 15), (60, 60)))
    simulate(
        trains=[gaining], duration=40, ballast=5, observe=lambda t, _, r: seen.update({t: r.report})
    )
    report = seen[40]
    assert report.distance / 64 == pytest.approx(1640, abs=8)
    assert report.ez / 10 == pytest.approx(100 * 1640 / 3500, abs=1.5)
    assert report.speed / 64 == pytest.approx(66, abs=1.5)
    assert report.acceleration / 64 == pytest.approx(1.1, abs=0.6)
    assert report.ex / 10 == pytest.approx(5, rel=0.03)


def test_phase_tolerance_only_ever_brings_the_train_nearer():
    exact, tolerant = (
        steady_run(crossing(86, phase_tolerance=degrees), 5)[0] for degrees in (0, 3)
    )
    assert tolerant.warning_s() > exact.warning_s() + 1
