"""The emulated Pico with axle counters, and with the heaviest sets that it accepts: time and heap."""

import itertools
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks import require, table
from benchmarks.pico_budget import Budget, budget, first_crossing
from crossbuck.errors import InputError
from crossbuck.rig.lineside import Lineside
from crossbuck.rig.station import Response
from crossbuck.rig.wheels import COUNT_FROM, RESET_FRAME
from crossbuck.site.load import build_scenario
from crossbuck.site.scenario import Scenario
from crossbuck_boards.pico import heap, pins

# It is over the west termination and the whole island as the counting begins.
_TRAIN = {"heading": "east", "head": "1000 ft", "length": "4500 ft", "speed": "60 mph"}
_SITE = {"name": "main", "frequency": 156, "approach_west": "3500 ft", "approach_east": "3500 ft"}
_AXLES = "axle counters"
_PARTS: dict[str, dict[str, Any]] = {
    _AXLES: {"axle_counters": True},
    "voting": {"axle_counters": True, "axle_voting": True},
    "two sidings": {"axle_siding1_offset": "-900 ft", "axle_siding2_offset": "900 ft"},
    "unequal approaches": {"approach_east": "3300 ft"},
    "four DAX": {f"dax{n}_offset": f"{500 * n * (-1) ** n} ft" for n in range(1, 5)},
    "Bi-DAX": {"bidax": "vital-io", "bidax_offset": "3000 ft"},
    "a second receiver": {"second_receiver": True},
    "a faster island tone": {"island_frequency": 7500},
    "fallback": {"fallback": True},
    "road devices": {"road_devices": True},
    "preemption": {"advance_preemption": 5},
}
_BOOT_FRAMES, _BUSY_FRAMES = 30, 15


def site(*parts: str) -> Scenario:
    crossing = _SITE | {key: value for part in parts for key, value in _PARTS[part].items()}
    return build_scenario({"crossing": crossing, "train": [_TRAIN]}, Path("pico"))


def _accepted() -> Iterator[tuple[tuple[str, ...], int]]:
    """Each set of parts that a Pico takes, and the heap that it expects to have free."""
    for count in range(len(_PARTS) + 1):
        for parts in itertools.combinations(_PARTS, count):
            if _AXLES in parts or not {"voting", "two sidings"} & set(parts):
                try:
                    settings = site(*parts).crossings[0].settings
                except InputError:
                    continue
                if not pins.problems(settings):
                    yield parts, heap.free(pins.sizes(settings))


def run(scenario: Scenario) -> tuple[Budget, Response]:
    """With the last frame's response, when a train is in every section."""
    station, lineside = first_crossing(scenario), Lineside(scenario)

    def step(frame: int) -> Response:
        response = lineside.step("main", station, frame)
        lineside.take("main", response)
        lineside.end_frame(frame)
        return response

    try:
        last = COUNT_FROM + _BUSY_FRAMES
        *_, response = map(step, range(RESET_FRAME - _BOOT_FRAMES, last + 1))
        return budget(station, lambda frame: step(last + frame).printed), response
    finally:
        lineside.close()


def measure() -> str:
    expected = dict(_accepted())
    counting = [parts for parts in expected if _AXLES in parts]
    others = [parts for parts in expected if _AXLES not in parts]
    chosen = {
        (_AXLES,): None,
        min(counting, key=expected.__getitem__): None,
        max(counting, key=lambda parts: ("four DAX" in parts, len(parts))): None,
        (_AXLES, "fallback", "preemption"): None,  # it has the most gates
        min(others, key=expected.__getitem__): None,
        max(others, key=lambda parts: (len(parts), -expected[parts])): None,
    }
    rows = []
    for parts in chosen:
        name = ", ".join(parts)
        found, response = run(site(*parts))
        if _AXLES in parts:
            require(response.report.axles == 0b010101, f"{name}: a train is in all three sections")
        require(found.worst_us <= 60_000, f"{name}: the worst frame takes at most 60 %")
        require(found.free >= max(60_000, expected[parts]), f"{name}: the expected heap is free")
        require(not found.allocated, f"{name}: the frame allocates nothing")
        sizes = [f"{size / 1000:.1f} kB" for size in (found.free, expected[parts])]
        rows.append((name[0].upper() + name[1:], f"{found.worst_us / 1000:.1f} ms", *sizes))
    headings = ("Worst frame; target 60 ms", "Heap free; target 60 kB", "As `save` expects")
    return table(("Settings", *headings), rows)
