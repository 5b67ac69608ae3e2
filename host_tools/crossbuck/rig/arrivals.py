"""When trains are really on each island: the world's word, against which a unit is judged."""

import numpy as np

from crossbuck.world.layout import Circuit
from crossbuck.world.trains import Train
from crossbuck.world.world import World
from crossbuck_fw.frame import FRAMES_A_SECOND

_FRAMES_A_CHUNK = 600


class IslandWatch:
    def __init__(self, world: World, circuit: Circuit) -> None:
        self._world, self._circuit = world, circuit
        self._first = 1
        self._occupied: list[bool] = []
        self._arrivals: dict[int, list[tuple[float, str]]] = {}

    def at(self, frame: int) -> tuple[bool, list[tuple[float, str]]]:
        """Is a train there as the frame ends, and which arrived during it, and when?"""
        if not 0 <= frame - self._first < len(self._occupied):
            self._work_out(frame)
        return self._occupied[frame - self._first], self._arrivals.get(frame, [])

    def _work_out(self, first: int) -> None:
        t = np.arange(first - 1, first + _FRAMES_A_CHUNK) / FRAMES_A_SECOND
        occupied = np.zeros(len(t), bool)
        self._first, self._arrivals = first, {}
        for train in self._world.trains:
            there = train.within(t, self._circuit.transmitter, self._circuit.receiver)
            occupied |= there
            for k in np.flatnonzero(there[1:] & ~there[:-1]).tolist():
                if first + k > 0:
                    self._arrivals.setdefault(first + k, []).append(
                        (self._moment(train, t[k]), train.name)
                    )
        self._occupied = occupied[1:].tolist()

    def _moment(self, train: Train, before: float) -> float:
        t = before + np.linspace(0, 1, 101) / FRAMES_A_SECOND
        there = train.within(t, self._circuit.transmitter, self._circuit.receiver)
        return float(t[there.argmax() if there.any() else -1])
