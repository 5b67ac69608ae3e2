"""The emulated Pico at one end of a Bi-DAX pair, with four DAX, as a train comes, crosses and leaves."""

from pathlib import Path

from benchmarks import require, table
from benchmarks.pico_budget import budget, first_crossing
from crossbuck.rig.simulation import simulate, stations_on
from crossbuck.rig.station import Station
from crossbuck.site.load import build_scenario
from crossbuck.site.scenario import Crossing, Scenario
from crossbuck_fw.frame import frames

_BOTH = {"approach_west": "1500 ft", "approach_east": "1500 ft", "pickup_delay": 2}
_DAX = {f"dax{k}_offset": f"{250 * k} ft" for k in (1, 2, 3, 4)}
_SITE = {
    "duration": 7,
    "run_up": 0,
    "track": {"ballast": 6},
    "crossing": [
        {"name": "pico", "frequency": 156, **_BOTH, **_DAX},
        {"name": "far", "frequency": 285, "position": "1300 ft", "island_frequency": 4000, **_BOTH},
    ],
    "bidax": [{"west": "pico", "east": "far"}],
    "train": [{"heading": "east", "head": "-300 ft", "length": "60 ft", "speed": "70 mph"}],
}


def measure() -> str:
    scenario = build_scenario(_SITE, Path("corridor"))
    pico = first_crossing(scenario)

    def station(scenario: Scenario, crossing: Crossing) -> Station:
        return (
            pico if crossing.name == "pico" else stations_on("host", "phasors")(scenario, crossing)
        )

    on = {
        (record.crossing, record.signal) for record in simulate(scenario, station) if record.value
    }
    last = frames(scenario.duration)
    worst_us = budget(pico, lambda frame: pico.step(last + frame).printed).worst_us
    require(
        {("far", "stick"), ("pico", "dax:dax4")} <= on, "the Pico DAXes, and sets the far stick"
    )
    require(worst_us <= 40_000, "a Pico with Bi-DAX and four DAX takes at most 40 %")
    row = (
        "Worst frame with Bi-DAX and four DAX, of 100 ms",
        f"{worst_us / 1000:.1f} ms",
        "40 ms or less",
    )
    return table(("Figure", "Emulated", "Target"), [row])
