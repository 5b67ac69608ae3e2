"""What the shipped scenarios leave out. They are the tests of the patent's train moves."""

import pytest

from benchmarks.corridor import four_crossings, outcome
from crossbuck.errors import InputError
from crossbuck.site.library import FOLDER, shipped
from crossbuck.site.load import load_scenario
from support import crossing, fault, scenario, simulate, train
from support.bench import Bench

PAIR = {"bidax": [{"west": "main", "east": "far"}]}


def far(position, approach=1800, **more):
    where = {"name": "far", "position": f"{position} ft", "island_frequency": 4000}
    return crossing(285, approach, **where, **more)


@pytest.mark.parametrize(
    ("link", "heading", "mph"), [("vital-io", "west", 25), ("pso", "east", 60)]
)
def test_each_crossing_warns_once_and_the_far_unit_never_daxes_back(link, heading, mph):
    times, warnings, back = outcome(four_crossings(link, heading, mph))
    assert 28 <= min(times) <= max(times) <= 34
    assert (len(times), warnings, back) == (4, 4, 0)


def test_a_train_that_starts_inside_the_approach_has_been_seen_to_come():
    site = [crossing(156, 1800, dax=["far"]), far(1200, dax=["main"])]
    loaded = scenario(site, [train(30, 1400)], duration=62, more=PAIR)
    assert loaded.run_up == pytest.approx(400 / 44, abs=1)
    assert outcome(loaded)[1:] == (2, 0)


def test_a_pso_pair_so_close_that_both_ring_before_the_train_arrives_never_daxes_back():
    site = [crossing(156, 2200, dax=["far"]), far(700, 2200, dax=["main"])]
    pair = {"bidax": [PAIR["bidax"][0] | {"link": "pso"}]}
    times, warnings, back = outcome(scenario(site, [train(40, 2300)], duration=55, more=pair))
    assert 28 <= min(times) <= max(times) <= 34
    assert (len(times), warnings, back) == (2, 2, 0)


@pytest.mark.parametrize(
    ("spacing", "stick_ez", "clear_ez", "clear_s"),
    [(1200, 39, 72, 15), (1920, 5, 80, 15), (4200, 5, 80, 48)],
)
def test_thresholds_default_to_what_the_set_up_procedure_gives(
    spacing, stick_ez, clear_ez, clear_s
):
    site = [crossing(156, 1800, line_speed="40 mph", warning_time=25), far(spacing)]
    settings = scenario(site, more=PAIR).crossings[0].settings
    found = settings.stick_ez, settings.approach_clear_ez, settings.approach_clear_time
    assert found == (stick_ez, clear_ez, clear_s)


@pytest.mark.parametrize("feed", ["samples", "phasors"])
def test_neighbours_are_turned_down_so_that_dry_ballast_clips_no_receiver(feed):
    tones = {211: 4900, 525: 4000, 348: 3240, 970: 2630, 156: 5900}

    def faults(**given):
        site = [
            crossing(hz, 1500 if hz > 300 else 4500, island_frequency=tone, pickup_delay=2, **given)
            | {"name": str(hz), "position": f"{600 * place} ft"}
            for place, (hz, tone) in enumerate(tones.items())
        ]
        records = simulate(site, duration=2, ballast=100, feed=feed).records
        return {record.value for record in records if record.signal == "fault"} - {None}

    assert (faults(), faults(transmit_level=100)) == (set(), {"clipping"})


def test_a_dax_holds_until_the_tail_has_crossed_the_shorter_of_unequal_approaches():
    site = [crossing(156, 3600, 1800, dax=["far"]), far(1500, 400)]
    run = simulate(site, [train(50, 3700, length="100 ft")], duration=85)
    (arrival,) = run.arrivals("far")
    assert arrival.warning_s >= 28
    assert arrival.t - 1 < run.times("dax:far", False)[-1] < arrival.t + 5


def test_a_train_that_first_shunts_on_the_island_is_daxed_for_at_once():
    site = [crossing(156, 1800, dax=["far"]), far(1500, 400)]
    run = simulate(site, [train(30, 1900)], [fault("loss-of-shunt", 0, 44)], duration=85)
    assert run.warning_s("far") >= 29


def test_a_pso_that_stays_silent_with_no_train_about_is_a_fault():
    pair = {"bidax": [PAIR["bidax"][0] | {"link": "pso", "stick_release_time": 30}]}
    cut = [fault("link-down", 1, crossing="far")]
    run = simulate([crossing(156, 1800), far(1200)], faults=cut, duration=36, more=pair)
    assert 31 < run.times("fault", "link")[0] < 35
    assert run.times("warning", True) == run.times("stick", True) == []


def test_preemption_is_refused_where_only_a_uax_would_start_it():
    with pytest.raises(InputError, match="a UAX starts the warning and the preemption together"):
        scenario(crossing(285, 1500, uax_west=True, advance_preemption=10, line_speed="60 mph"))


def test_status_shows_the_uax_each_dax_the_stick_and_the_link():
    site = [crossing(156, 1800, dax=["far"]), far(1200, dax=["main"])]
    lines = Bench(scenario(site, more=PAIR)).ask("status").splitlines()
    shown = {name: text.strip() for name, text in (line.split(":", 1) for line in lines)}
    assert [shown[name] for name in ("UAX", "DAX 1", "stick", "Bi-DAX", "link")] == [
        "DOWN",
        "far: clear",
        "clear",
        "sends code A, hears nothing",
        "2 SILENT",
    ]


def test_a_scenario_adds_to_the_site_that_it_names(write_toml):
    write_toml({"track": {"ballast": 4, "mains": 50}, "crossing": [crossing()]}, "base.toml")
    more = {"site": "base.toml", "track": {"ballast": 8}, "crossing": [far(9000)]}
    loaded = load_scenario(write_toml(more))
    assert [each.name for each in loaded.crossings] == ["main", "far"]
    assert (loaded.world.track.ballast, loaded.world.track.mains) == (8, 50)
    with pytest.raises(InputError, match='unknown key "site"'):
        load_scenario(write_toml({"site": "site.toml"}))


def test_every_figure_from_14_to_37_has_a_shipped_scenario():
    comments = "".join(path.read_text() for path in shipped().values())
    assert [n for n in range(14, 38) if f"# Figure {n}" not in comments] == []


def test_a_corridors_plot_names_its_crossings_and_signals(crossbuck, tmp_path):
    path, plot = FOLDER / "corridor" / "a-missing-uax-warns.toml", tmp_path / "plot.svg"
    crossbuck("simulate", path, "--feed", "phasors", "--plot", plot)
    assert all(f"<!-- {word} -->" in plot.read_text() for word in ("2", "dax", "stick", "train"))
