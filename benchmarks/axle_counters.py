"""Seeded passages through one section, with one faulty point in each of its two redundant sets."""

from dataclasses import dataclass

import numpy as np

from benchmarks import require, table
from crossbuck.world import wheels
from crossbuck_fw.frame import WHEEL_CHANGES, Frame
from crossbuck_fw.sensing.wheels import DetectionPoint
from crossbuck_fw.tracking.points import Point
from crossbuck_fw.tracking.sections import FREE, End, Section
from crossbuck_fw.wiring import WHEEL_STEADY

PASSAGES = 100_000
KINDS = ("blind", "noisy", "drifting")
_AXLES = (2, 2, 4, 4, 8, 12, 24)
_FRAME_S = 0.1
_AXLES_A_FRAME = 4
_ROCKING = 0.05  # of wheels, which touch the near sensor and back off before they pass


@dataclass
class Tallies:
    unsafe: int = 0  # passages in which it read free with an axle inside
    left_disturbed: int = 0  # or occupied: either way it needs a reset


class _Sensors:
    def __init__(self, kind: str, rng: np.random.Generator) -> None:
        self._kind, self._rng = kind, rng
        self._onset = int(rng.integers(4))  # the frame in which the fault begins
        self._frames = 0
        self._noise_s = _FRAME_S * rng.uniform(0.2, 5)  # about the world's rate, on either side
        self._own = DetectionPoint(0, 120)
        self._own.count = int(rng.choice((0, 0x7FFE, 0xFFFD)))
        self.point = Point(kind)
        self.point.hear(1, self._own.count, 0, 0)

    def feel(self, quarters: list[int], frame: Frame) -> None:
        kind = self._kind if self._frames >= self._onset else ""
        self._frames += 1
        shape = wheels.DRIFTED if kind == "drifting" else wheels.SOUND
        levels = [] if kind == "blind" else shape[quarters].tolist()
        if kind == "noisy":
            own = np.linspace(0, self._noise_s, len(levels)), np.array(levels)
            both = wheels.merged([own, wheels.noise(0, self._noise_s, self._rng)], [0, 0])
            levels = [level for _, level in both][:WHEEL_CHANGES]
        frame.wheels.count = len(levels)
        frame.wheels.levels[: len(levels)] = levels
        frame.inputs = 0 if kind == "drifting" else WHEEL_STEADY
        self._own.update(frame)
        self.point.hear(1, self._own.count, 0, self._own.flags)


def _passage(seed: int, frame: Frame, redundant: Tallies, single: Tallies) -> None:
    rng = np.random.default_rng(seed)
    kinds = [rng.permutation(["", rng.choice(KINDS)]).tolist() for _ in range(2)]
    sets = [[_Sensors(kind, rng) for kind in pair] for pair in kinds]
    sections = [
        Section([End([s.point for s in sets[k][:n]], 1 - 2 * k, 2) for k in range(2)])
        for n in (2, 1)
    ]
    for section in sections:
        section.reset(0)
    axles, way, backs_out = int(rng.choice(_AXLES)), int(rng.choice((1, -1))), rng.random() < 0.2
    entry = int(way < 0)
    groups = [min(_AXLES_A_FRAME, axles - k) for k in range(0, axles, _AXLES_A_FRAME)]
    idle = [(0, 0, 0)] * 2
    script = [*idle, *[(entry, way, n) for n in groups], *idle]
    script += [(entry, -way, -n) if backs_out else (1 - entry, way, -n) for n in groups] + idle
    inside, unsafe = 0, [False, False]
    for end, direction, change in script:
        quarters = [
            direction * quarter % 4
            for _ in range(abs(change))
            for quarter in [1, 0] * (rng.random() < _ROCKING) + [1, 2, 3, 0]
        ]
        for k, pair in enumerate(sets):
            for sensors in pair:
                sensors.feel(quarters * (k == end), frame)
        inside += change
        for k, section in enumerate(sections):
            section.update()
            unsafe[k] |= inside > 0 and section.state == FREE
    for tallies, section, failed in zip((redundant, single), sections, unsafe, strict=True):
        tallies.unsafe += failed
        tallies.left_disturbed += section.state != FREE


def passages(count: int, redundant: Tallies, single: Tallies) -> None:
    frame = Frame(0)
    for seed in range(count):
        _passage(seed, frame, redundant, single)


def measure() -> str:
    redundant, single = Tallies(), Tallies()
    passages(PASSAGES, redundant, single)
    require(redundant.unsafe == 0, "no occupied section reads free")
    rows = [
        (name, f"{each.unsafe:,}", f"{each.left_disturbed / PASSAGES:.1%}")
        for name, each in (("Two points at each end", redundant), ("One point alone", single))
    ]
    return table((f"{PASSAGES:,} passages", "Read free while occupied", "Left disturbed"), rows)
