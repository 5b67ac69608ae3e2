"""Faults in the firmware itself: a flipped bit in each piece of state, and each stage skipped."""

import copy
import itertools
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from benchmarks import require, table
from crossbuck.rig.commission import calibrate
from crossbuck.rig.desktop import DesktopStation
from crossbuck.rig.feeds import PhasorFeed
from crossbuck.rig.simulation import first_frame
from crossbuck.site.load import build_scenario
from crossbuck_boards.desktop.driver import DesktopBoard
from crossbuck_boards.desktop.exchange import DesktopUnit, unwords, words
from crossbuck_fw.link import packet
from crossbuck_fw.link.link import WEST_PORT, Link
from crossbuck_fw.service import store
from crossbuck_fw.service.settings import Settings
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

# The same unit on the link, with a neighbour that it DAXes and that DAXes it.
_LINKED = {"address": "1", "uax_east_from": "2", "dax1_address": "2"}
_ASKED_FROM = 55  # the frame in which the neighbour withdraws its permission
_MUST_WARN_LINKED = _MUST_WARN | {ROAD_CLEAR: range(_ASKED_FROM + 30, 400)}  # after link_timeout
LINKED_STAGES = (*STAGES, "link.receive", "link.send")

Injection = Callable[[Any], None]  # given the controller


class _Neighbour:
    """The far end of a unit's east cable."""

    def __init__(self) -> None:
        self._board = DesktopBoard("", "", [1, 1, 0, 0])
        self._link = Link(Settings({"address": "2", "uax_west_from": "1"}), self._board)
        self.peer = self._link.peer(1, WEST_PORT)
        self.arriving = b""

    def answer(self, permits: bool) -> bytes:
        self._board.pass_link(WEST_PORT, self.arriving)
        self._link.receive(0)
        self.peer.told[0] = packet.DAX_CLEAR * permits
        self._link.send()
        return self._board.take_sent(WEST_PORT)


class Bench:
    """Runs the train once, and then each injection on a copy of the unit as it was at that moment."""

    def __init__(self, linked: bool = False) -> None:
        scenario = build_scenario(_SITE, Path("fault injection"))
        crossing, start = scenario.crossings[0], first_frame(scenario)
        feed = PhasorFeed(scenario.world, crossing, 0)
        settings = Settings(crossing.settings.texts() | (_LINKED if linked else {}))
        files = {store.FILE: store.encode(settings, calibrate(scenario, crossing))}
        self._station = DesktopStation(feed, files)
        self._must_warn = _MUST_WARN_LINKED if linked else _MUST_WARN
        self._readings = {frame: feed.measure(frame).readings for frame in range(start, 400)}
        unit = DesktopUnit(f"{self._station.folder}/", list(feed.front_end))
        neighbour = _Neighbour() if linked else None
        self.units, self._neighbours = {}, {}
        for frame in self._readings:
            if frame in MOMENTS:
                self.units[frame] = copy.deepcopy(unit)
                self._neighbours[frame] = copy.deepcopy(neighbour)
            self._outputs(unit, neighbour, frame)

    def close(self) -> None:
        self._station.close()

    def leaves_road_unwarned(self, moment: int, inject: Injection) -> bool:
        unit, neighbour = copy.deepcopy((self.units[moment], self._neighbours[moment]))
        inject(unit.controller)
        for frame in range(moment, 400):
            try:
                outputs = self._outputs(unit, neighbour, frame)
            except (ArithmeticError, LookupError, TypeError):
                return False  # a program that has stopped renews no lease
            if any(outputs & bit and frame in frames for bit, frames in self._must_warn.items()):
                return True
            if not hasattr(unit.controller.unit, "chain"):
                return False  # it has given up, and never renews one again
        return False

    def _outputs(self, unit: DesktopUnit, neighbour: _Neighbour | None, frame: int) -> int:
        """A DAX on the link is as the neighbour has it."""
        answer = neighbour.answer(frame < _ASKED_FROM) if neighbour else b""
        stimulus = [words([UAX_WEST, 0]), self._readings[frame], b"", b"", b"", answer]
        report, _, _, sent = unit.exchange(stimulus)
        if not neighbour:
            return unwords(report)[1]
        neighbour.arriving = sent
        return unwords(report)[1] | DAX_CLEAR * bool(neighbour.peer.heard[0] & packet.DAX_CLEAR)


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
    plain, linked = Bench(), Bench(linked=True)
    seal = plain.units[MOMENTS[0]].controller.seal
    kinds = {
        "A flipped bit": (plain, list(flips(seal, (0, 6, 12, 18, 24)))),
        "A stage skipped once": (plain, [skip(stage, 1) for stage in STAGES]),
        "A stage skipped from then on": (plain, [skip(stage, 10**6) for stage in STAGES]),
        "A stage skipped in either way, on a linked unit": (
            linked,
            [skip(stage, times) for stage in LINKED_STAGES for times in (1, 10**6)],
        ),
        "A flipped bit, with the seal taken off": (
            plain,
            [unsealed(flip) for flip in flips(seal, (18,))],
        ),
    }
    rows = [
        (
            kind,
            len(injections) * len(MOMENTS),
            sum(bench.leaves_road_unwarned(at, each) for each in injections for at in MOMENTS),
        )
        for kind, (bench, injections) in kinds.items()
    ]
    plain.close()
    linked.close()
    require(not any(row[2] for row in rows[:-1]), "fault injection: no road left unwarned")
    return table(("Fault", "Injected", "Road or DAX left unwarned"), rows)
