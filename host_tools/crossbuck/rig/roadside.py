"""The inputs that a crossing has from its own trackside: two track circuits, and its gate."""

import numpy as np
from numpy.typing import NDArray

from crossbuck.rig.timeline import Timeline, failed
from crossbuck.site.scenario import Crossing
from crossbuck.world.gate import Gate
from crossbuck.world.trains import Floats
from crossbuck.world.world import World
from crossbuck_fw.frame import FRAMES_A_SECOND
from crossbuck_fw.wiring import GATE_DOWN, GATE_UP, TRACK_EAST, TRACK_WEST

_POOREST_SHUNT_OHMS = 0.5  # that drops a track relay


class Roadside:
    def __init__(self, world: World, crossing: Crossing, wired: set[int]) -> None:
        """`wired` are the inputs that come from other units, and so not from here."""
        self._world, circuit = world, crossing.circuit
        inputs = crossing.settings.wiring().inputs & ~sum(wired)
        spans = {
            TRACK_WEST: ("west", circuit.west_end, circuit.receiver),
            TRACK_EAST: ("east", circuit.transmitter, circuit.east_end),
        }
        self._circuits = [
            (bit, self._dropped(f"{crossing.name}/{side}", west, east))
            for bit, (side, west, east) in spans.items()
            if inputs & bit
        ]
        self._gate = Gate() if inputs & GATE_DOWN else None
        self._jammed = failed(world, "stuck-gate", f"{crossing.name}/gate")

    def move_gate(self, frame: int, relays: int) -> None:
        if self._gate and not self._jammed.at(frame):
            self._gate.move(bool(relays & GATE_UP), 1 / FRAMES_A_SECOND)

    def inputs(self, frame: int) -> int:
        inputs = sum(bit for bit, dropped in self._circuits if not dropped.at(frame))
        return inputs | (GATE_DOWN if self._gate and self._gate.down else 0)

    def _dropped(self, name: str, west: float, east: float) -> Timeline:
        def work_out(t: Floats) -> NDArray[np.bool_]:
            dropped = self._world.blocks(west, east, t, _POOREST_SHUNT_OHMS)
            for fault in self._world.faults_of("track-circuit", name):
                dropped |= fault.active(t)
            return np.asarray(dropped)

        return Timeline(work_out)
