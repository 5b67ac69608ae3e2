"""What the world says of each frame, without asking it each frame."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from crossbuck.world.trains import Floats
from crossbuck.world.world import World
from crossbuck_fw.frame import FRAMES_A_SECOND


class Timeline:
    """A yes or no for each frame, worked out a minute at a time."""

    def __init__(self, work_out: Callable[[Floats], NDArray[np.bool_]]) -> None:
        self._work_out = work_out
        self._first = 0
        self._values: list[bool] = []

    def at(self, frame: int) -> bool:
        if not 0 <= frame - self._first < len(self._values):
            self._first = frame
            self._values = self._work_out(np.arange(frame, frame + 600) / FRAMES_A_SECOND).tolist()
        return self._values[frame - self._first]


def failed(world: World, kind: str, name: str) -> Timeline:
    faults = world.faults_of(kind, name)
    return Timeline(lambda t: np.any([np.zeros(len(t), bool), *[f.active(t) for f in faults]], 0))
