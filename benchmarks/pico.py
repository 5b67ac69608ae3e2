"""A whole train on the emulated Pico: the warning at its pin, the worst frame, and the heap."""

from pathlib import Path

from benchmarks import require, table
from benchmarks.pico_budget import budget, first_crossing
from crossbuck.rig.simulation import simulate
from crossbuck.site.load import build_scenario
from crossbuck_fw.frame import frames

_CROSSING = {"frequency": 156, "approach_west": "3500 ft", "approach_east": "3500 ft"}
_TRAIN = {"heading": "east", "head": "-3660 ft", "length": "300 ft", "speed": "60 mph"}
_DURATION_S = 51


def measure() -> str:
    crossing = _CROSSING | {"name": "main", "pickup_delay": 2}
    document = {"duration": _DURATION_S, "crossing": crossing, "train": [_TRAIN]}
    scenario = build_scenario(document | {"track": {"ballast": 10}}, Path("pico"))
    station = first_crossing(scenario)
    records = list(simulate(scenario, lambda *_: station))
    found = budget(station, lambda frame: station.step(frames(_DURATION_S) + frame).printed)

    (warning_s,) = [record.warning_s for record in records if record.warning_s is not None]
    warnings = [record.value for record in records if record.signal == "warning"]
    require(29 <= warning_s <= 32, "a train on the Pico gets 29 to 32 s")
    require(warnings == [False, True, False], "the Pico warns once, and clears behind the train")
    require(found.worst_us <= 30_000, "the Pico's worst frame takes at most 30 %")
    require(found.allocated == 0, "the Pico's frame allocates nothing")
    require(found.free >= 100_000, "the Pico has 100 kB of heap free")
    rows = [
        ("Warning at the relay, set to 30 s", f"{warning_s:.1f} s", "29 to 32 s"),
        ("Worst frame, of 100 ms", f"{found.worst_us / 1000:.1f} ms", "30 ms or less"),
        ("Allocated by a frame and its driver", f"{found.allocated} bytes", "0"),
        ("Heap free", f"{found.free / 1000:.0f} kB", "100 kB or more"),
    ]
    return table(("Figure", "Emulated", "Target"), rows)
