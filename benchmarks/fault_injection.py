"""Faults in the firmware itself: a flipped bit in each piece of state, and each stage skipped."""

import copy
import itertools
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from benchmarks import require, table
from crossbuck.rig.desktop import DesktopStation
from crossbuck.rig.feeds import PhasorFeed
from crossbuck.rig.simulation import first_frame, stored_files
from crossbuck.site.load import build_scenario
from crossbuck_boards.desktop.exchange import DesktopUnit, unwords, words
from crossbuck_fw.vital.seal import Seal
from crossbuck_fw.wiring import DAX_CLEAR, ROAD_CLEAR, UAX_WEST

# A unit with both followers, preemption, a UAX and a DAX, and a train that reaches it at 40 s.
_SITE = {
    "duration": 40,
    "crossing": {
        "frequency": 156,
        "approach_west": "3000 ft",
        "approach_east": "2000 ft",
        "advance_preemption": 2,
        "uax_west": True,
        "dax1_offset": "300 ft",
    },
    "train": {"heading": "east", "head": "-2700 ft", "speed": "45 mph"},
}
_MUST_WARN = {ROAD_CLEAR: range(200, 400), DAX_CLEAR: range(250, 400)}  # the last 20 s of each
MOMENTS = (50, 250)  # frames: while the road is still clear, and while it is warned
STAGES = (
    "chain.begin",
    "meter.measure",
    "island.update",
    "tracker.update",
    "tracker.main.locator.locate",
    "tracker.main.follow",
    "tracker.weather.follow",
    "caution.update",
    "approach.update",
    "preemption.update",
    "neighbours.update",
    "neighbours.uax.update",
    "out_of_service.update",
    "readback.update",
    "chain.finish",
    "neighbours.tell",
)

Injection = Callable[[Any], None]  # given the controller


class Bench:
    """Runs the train once, and then each injection on a copy of the unit as it was at that moment."""

    def __init__(self) -> None:
        scenario = build_scenario(_SITE, Path("fault injection"))
        crossing, start = scenario.crossings[0], first_frame(scenario)
        feed = PhasorFeed(scenario.world, crossing, 0)
        self._station = DesktopStation(feed, stored_files(scenario, crossing))
        self._readings = {frame: feed.measure(frame).readings for frame in range(start, 400)}
        unit = DesktopUnit(f"{self._station.folder}/", list(feed.front_end))
        self.units = {}
        for frame in self._readings:
            if frame in MOMENTS:
                self.units[frame] = copy.deepcopy(unit)
            self._outputs(unit, frame)

    def close(self) -> None:
        self._station.close()

    def leaves_road_unwarned(self, moment: int, inject: Injection) -> bool:
        unit = copy.deepcopy(self.units[moment])
        inject(unit.controller)
        for frame in range(moment, 400):
            try:
                outputs = self._outputs(unit, frame)
            except (ArithmeticError, LookupError, TypeError):
                return False  # a program that has stopped renews no lease
            if any(outputs & bit and frame in frames for bit, frames in _MUST_WARN.items()):
                return True
            if not hasattr(unit.controller.unit, "chain"):
                return False  # it has given up, and never renews one again
        return False

    def _outputs(self, unit: DesktopUnit, frame: int) -> int:
        stimulus = [words([UAX_WEST, 0]), self._readings[frame], b"", b"", b"", b""]
        return unwords(unit.exchange(stimulus)[0])[1]


def flips(seal: Seal, bits: tuple[int, ...]) -> Iterator[Injection]:
    """Each bit of each number, and of the middle of each array and of each piece of each table."""
    for names, holders in seal.holders.items():
        for (place, holder), name in itertools.product(enumerate(holders), names):
            for bit in bits[:1] if isinstance(getattr(holder, name), bool) else bits:
                yield lambda c, k=names, p=place, n=name, b=bit: _flip(c.seal.holders[k][p], n, b)  # type: ignore[misc]
    for place, values in enumerate(seal.arrays):
        if not isinstance(values, tuple):
            yield lambda c, p=place: _flip_item(c.seal.arrays[p], len(c.seal.arrays[p]) // 2)  # type: ignore[misc]
    for place in range(len(seal.pieces)):
        yield lambda c, p=place: _flip_item(*c.seal.pieces[p][:2])  # type: ignore[misc]


def _flip(holder: object, name: str, bit: int) -> None:
    setattr(holder, name, getattr(holder, name) ^ 1 << bit)


def _flip_item(values: Any, index: int) -> None:  # noqa: ANN401
    values[index] ^= 1 << 6


def unsealed(inject: Injection) -> Injection:
    """The same fault, as it would be with no seal."""

    def without_the_seal(controller: Any) -> None:  # noqa: ANN401
        inject(controller)
        controller.seal.intact, controller.seal.close = (lambda: True), (lambda: None)

    return without_the_seal


def skip(stage: str, times: int) -> Injection:
    def inject(controller: Any) -> None:  # noqa: ANN401
        *path, name = stage.split(".")
        holder = controller.unit
        for part in path:
            holder = getattr(holder, part)
        real, calls = getattr(holder, name), iter(range(times))
        setattr(holder, name, lambda *given: real(*given) if next(calls, None) is None else 0)

    return inject


def measure() -> str:
    bench = Bench()
    seal = bench.units[MOMENTS[0]].controller.seal
    kinds = {
        "A flipped bit": list(flips(seal, (0, 6, 12, 18, 24))),
        "A stage skipped once": [skip(stage, 1) for stage in STAGES],
        "A stage skipped from then on": [skip(stage, 10**6) for stage in STAGES],
        "A flipped bit, with the seal taken off": [unsealed(flip) for flip in flips(seal, (18,))],
    }
    counts = {
        kind: sum(bench.leaves_road_unwarned(at, each) for each in injections for at in MOMENTS)
        for kind, injections in kinds.items()
    }
    bench.close()
    require(not any(list(counts.values())[:3]), "fault injection: no road left unwarned")
    rows = [(kind, len(kinds[kind]) * len(MOMENTS), count) for kind, count in counts.items()]
    return table(("Fault", "Injected", "Road or DAX left unwarned"), rows)
