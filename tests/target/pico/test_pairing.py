from crossbuck.rig.simulation import simulate, stations_on
from support import Run, crossing, fault, scenario


def test_the_picos_uart_pairs_with_another_unit_and_misses_it_when_the_cable_is_cut():
    site = scenario(
        [
            crossing(156, 1500, name="pico", pickup_delay=2, dax=[{"name": "far", "via": "link"}]),
            crossing(
                285, 1500, name="far", pickup_delay=2, position="900 ft", island_frequency=4000
            ),
        ],
        faults=[fault("link-down", 1.5, crossing="far")],
        duration=5,
        more={"bidax": [{"west": "pico", "east": "far"}]},
    )
    makers = {"pico": stations_on("pico"), "far": stations_on("host", "phasors")}
    run = Run(list(simulate(site, lambda site, each: makers[each.name](site, each))))
    for name in makers:
        assert [run.value("fault", t, name) for t in (1.4, 5)] == [None, "link"]
    assert [run.value("warning", t, "far") for t in (1.4, 5)] == [False, True]
