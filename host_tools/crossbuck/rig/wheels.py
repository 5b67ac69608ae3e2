"""What a unit's two detection points feel, frame by frame, and the reset that commissions them."""

import math
import zlib
from collections import defaultdict

import numpy as np

from crossbuck.site.plant import Counted
from crossbuck.site.scenario import Scenario
from crossbuck.world import wheels
from crossbuck.world.trains import Floats
from crossbuck.world.wheels import Changes, WheelPoint
from crossbuck.world.world import World
from crossbuck_fw.frame import FRAMES_A_SECOND

# Counters know only what they have seen. So before time 0, each evaluator is told what is in its
# sections at COUNT_FROM, as a maintainer would tell it, and wheels are felt from then on.
START_FRAME, RESET_FRAME, COUNT_FROM = -180, -110, -100

_FRAMES_A_CHUNK = 100
_STEPS_A_FRAME = 10


def reset_command(world: World, counted: Counted) -> bytes:
    t = COUNT_FROM / FRAMES_A_SECOND
    axles = [
        sum(inward * point.axles_past(train, t) for point, inward in ends for train in world.trains)
        for ends in counted.sections
    ]
    return "axles reset {} {} {}\r".format(*[max(0, count) for count in axles]).encode()


class WheelFeed:
    def __init__(self, scenario: Scenario, unit: str) -> None:
        self._world = scenario.world
        self._points = scenario.plant.points.get(unit, {})
        self._rng = np.random.default_rng([scenario.seed, zlib.crc32(unit.encode())])
        self._held = [0] * len(self._points) * (len(self._world.trains) + 1)
        self._next = COUNT_FROM  # the frame at whose end the next chunk begins
        self._changes: dict[int, list[tuple[float, int]]] = defaultdict(list)

    def changes(self, frame: int) -> list[tuple[float, int]]:
        """Each time in this frame that a sensor changed, with the levels of all four from then."""
        while self._points and frame > self._next:
            self._work_out()
        return self._changes.pop(frame, [])

    def _work_out(self) -> None:
        steps = np.arange(_FRAMES_A_CHUNK * _STEPS_A_FRAME + 1) / _STEPS_A_FRAME
        t = (self._next + steps) / FRAMES_A_SECOND
        sources = [
            (times, levels << 2 * slot)
            for slot, point in self._points.items()
            for times, levels in self._sources(point, t)
        ]
        self._changes.clear()
        for when, levels in wheels.merged(sources, self._held):
            frame = max(self._next + 1, math.ceil(when * FRAMES_A_SECOND))
            self._changes[min(frame, self._next + _FRAMES_A_CHUNK)].append((when, levels))
        self._next += _FRAMES_A_CHUNK

    def _sources(self, point: WheelPoint, t: Floats) -> list[Changes]:
        world, sources = self._world, []
        for train in world.trains:
            times, quarters = point.quarters(train, t, self._next == COUNT_FROM)
            levels = wheels.SOUND[quarters]
            for fault in world.faults_of("drifting-point", point.name):
                levels = np.where(fault.active(times), wheels.DRIFTED[quarters], levels)
            for fault in world.faults_of("blind-point", point.name):
                levels = levels * ~fault.active(times)
            sources.append((times, levels))
        noisy = world.faults_of("noisy-point", point.name)
        times, levels = wheels.noise(t[0], t[-1] if noisy else t[0], self._rng)
        active = np.any([fault.active(times) for fault in noisy], axis=0)
        return [*sources, (times, levels * active)]
