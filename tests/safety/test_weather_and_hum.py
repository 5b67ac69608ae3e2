import pytest

from support import crossing, fault, moves, simulate, steady_run, train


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
    assert (run.warnings(), run.faults()) == (1, [])
    assert 28 <= run.warning_s() <= (37 if side else 32)  # uneven ballast is met by warning early
    assert side or seen[3100].ex / 10 == pytest.approx(4, rel=0.05)


def test_the_steep_start_of_drying_causes_no_warning():
    drying = fault("ballast", 30, ballast=65, ramp=620)
    run = simulate(crossing(645, 2234), faults=[drying], duration=45, ballast=2.6)
    assert run.warnings() == 0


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
    assert run.warnings() == 0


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
    assert (run.warnings(), run.faults()) == (0, [])
    assert seen[-1].distance / 64 == pytest.approx(out, rel=0.03)
    assert seen[-1].ex / 10 == pytest.approx(ballasts[1], rel=0.3)


@pytest.mark.parametrize(
    ("site", "ballasts"),
    [((114, 1560), (50, 2.2)), ((86, 2900), (50, 2.6)), ((348, 2625), (2, 50))],
)
def test_the_steepest_weather_causes_no_warning_down_to_the_wettest_ballast(site, ballasts):
    storm = fault("ballast", 10, ballast=ballasts[1], ramp=294)
    run = simulate(crossing(*site), faults=[storm], duration=330, ballast=ballasts[0])
    assert (run.warnings(), run.faults()) == (0, [])


def test_ballast_too_wet_for_the_approach_warns_and_alarms_until_it_dries():
    run = simulate(
        faults=[fault("ballast", 1, 150, ballast=0.8, ramp=120)], duration=290, ballast=3
    )
    assert run.value("fault", 149) == "ballast"
    assert (run.value("warning", 149), run.value("warning", 290), run.warnings()) == (
        True,
        False,
        1,
    )


def test_a_train_that_enters_as_a_storm_ends_is_not_taken_for_the_weather():
    storm = fault("ballast", 1, ballast=3.1, ramp=100)
    run = simulate(crossing(348, 2377), [train(46, 9190)], [storm], duration=137, ballast=15)
    assert 28 <= run.warning_s() <= 34


def test_a_train_that_stands_through_a_storm_and_backs_away_is_no_false_shunt():
    backs = train(out=3000, moves=moves((0, 10), (20, 0), (180, 0), (200, -10)))
    storm = fault("ballast", 30, ballast=5, ramp=150)
    run = simulate(trains=[backs], faults=[storm], duration=230, ballast=15)
    assert (run.warnings(), run.faults()) == (0, [])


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
    assert (run.warnings(), run.faults()) == (1, [])


@pytest.mark.parametrize(("volts", "hz"), [(0.3, 156.5), (0.03, 157), (0.01, 156.15)])
def test_interference_too_strong_to_measure_through_is_a_named_fault(volts, hz):
    run = simulate(faults=[fault("interference", 2, volts=volts, frequency=hz)], duration=50)
    assert run.value("warning", 50)
    assert run.value("fault", 50) == "interference"


@pytest.mark.parametrize("site", [(156, 930), (156, 670), (86, 1300)])
def test_a_step_in_hum_is_not_taken_for_a_train(site):
    steps = [fault("hum", 10 + 12.03 * n, volts=0.7 * (n % 2)) for n in range(24)]
    run = simulate(crossing(*site), faults=steps, duration=300, mains=50, noise=2)
    assert (run.warnings(), run.faults()) == (0, [])


@pytest.mark.parametrize("side", [{}, {"west_of": "0 ft"}])
def test_a_storm_that_comes_while_a_train_passes_is_followed_on_unequal_approaches(side):
    storm = fault("ballast", 10, ballast=4, ramp=60, **side)
    passing = train(83, 5400, "west", length="160 ft")
    run = simulate(crossing(114, 6450, 5000), [passing], [storm], duration=130, ballast=9)
    assert (run.warnings(), run.faults(), run.value("warning", 130)) == (1, [], False)
