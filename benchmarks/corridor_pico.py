"""The emulated Pico at one end of a Bi-DAX pair, with four DAX, as a train comes, crosses and leaves."""

from pathlib import Path

from benchmarks import SkippedError, require, table
from crossbuck.emulator.debug import post, with_mailbox
from crossbuck.emulator.station import PicoStation, program_for
from crossbuck.errors import DeviceError
from crossbuck.rig import runtimes
from crossbuck.rig.simulation import simulate, stations_on, stored_files
from crossbuck.rig.station import Station
from crossbuck.site.load import build_scenario
from crossbuck.site.scenario import Crossing, Scenario
from crossbuck_fw.frame import frames

_BOTH = {"approach_west": "1500 ft", "approach_east": "1500 ft", "pickup_delay": 2}
_DAX = {f"dax{k}_offset": f"{250 * k} ft" for k in (1, 2, 3, 4)}
_SITE = {
    "duration": 7,
    "track": {"ballast": 6},
    "crossing": [
        {"name": "pico", "frequency": 156, **_BOTH, **_DAX},
        {"name": "far", "frequency": 285, "position": "1300 ft", "island_frequency": 4000, **_BOTH},
    ],
    "bidax": [{"west": "pico", "east": "far"}],
    "train": [{"heading": "east", "head": "-300 ft", "length": "60 ft", "speed": "70 mph"}],
}


def measure() -> str:
    try:
        runtimes.pico_image()
    except DeviceError as error:
        raise SkippedError(error) from None
    scenario = build_scenario(_SITE, Path("corridor"))
    near = scenario.crossings[0]
    pico = PicoStation(
        scenario, near, with_mailbox(program_for(scenario, near)) | stored_files(scenario, near)
    )

    def station(scenario: Scenario, crossing: Crossing) -> Station:
        return (
            pico if crossing.name == "pico" else stations_on("host", "phasors")(scenario, crossing)
        )

    on = {
        (record.crossing, record.signal) for record in simulate(scenario, station) if record.value
    }
    post(pico.pico, 'print("worst", controller.worst_us, "us")')
    printed = b"".join(pico.step(frames(scenario.duration) + k).printed for k in range(1, 6))
    worst_us = int(printed.split(b"worst")[1].split()[0])
    require(not pico.pico.resets, "the paired Pico runs without a reset")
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
