"""What a person can do beside an emulated unit: its switches, the test shunt, and the trains."""

from dataclasses import replace

import numpy as np

from crossbuck.errors import InputError
from crossbuck.site.quantities import LENGTHS, quantity
from crossbuck.site.scenario import Crossing
from crossbuck.world.layout import Fault
from crossbuck.world.trains import Run, Train
from crossbuck.world.world import World
from crossbuck_fw.sensing.calibration import TEST_SHUNT_OHMS
from crossbuck_fw.service.commissioning import shunt_places

HELP = """\
maintenance on|off       close or open the maintenance input
shunt end|half|island    put the 0.06 ohm test shunt where calibration asks for it
shunt POSITION|off       put it anywhere, as in 'shunt -800 ft', or take it off
power on|off             switch the unit
go                       run the scenario's trains and faults, from their start
quit"""

_NEVER_S = 1e9


class Attendant:
    """It changes the world in place, and only ahead of the times that have been worked out."""

    def __init__(self, world: World, crossing: Crossing, maintenance: bool, running: bool) -> None:
        self._world, self._crossing = world, crossing
        self._trains, self._faults = list(world.trains), list(world.faults)
        self._scenario_faults = list(world.faults)
        self._shunts: list[Fault] = []
        self.maintenance, self.powered = maintenance, True
        if not running:
            self._start_scenario(_NEVER_S)
            world.trains.clear()

    def do(self, line: str, t: float) -> str:
        """Carries it out at time `t`, and says what it did."""
        match line.lower().split():
            case ["maintenance", "on" | "off" as state]:
                self.maintenance = state == "on"
                return f"maintenance input {'closed' if self.maintenance else 'open'}"
            case ["power", "on" | "off" as state]:
                self.powered = state == "on"
                return f"power {state}"
            case ["shunt", *place] if place:
                return self._move_shunt(" ".join(place), t)
            case ["go"]:
                self._start_scenario(t)
                return "the scenario starts"
        raise InputError(HELP)

    def _move_shunt(self, place: str, t: float) -> str:
        position = None if place == "off" else self._position(place)
        self._shunts = [replace(shunt, until=min(shunt.until, t)) for shunt in self._shunts[-1:]]
        if position is not None:
            self._shunts.append(Fault("false-shunt", t, position=position, value=TEST_SHUNT_OHMS))
        self._world.faults[:] = self._scenario_faults + self._shunts
        return "shunt off" if position is None else f"shunt on, at {position:.0f} ft"

    def _position(self, place: str) -> float:
        circuit = self._crossing.circuit
        side, end, half = shunt_places(self._crossing.settings)
        if place in ("end", "half"):
            feet = end if place == "end" else half
            return circuit.transmitter - feet if side == "west" else circuit.receiver + feet
        try:
            return circuit.position if place == "island" else quantity(place, LENGTHS)
        except ValueError as error:
            raise InputError(
                f"The shunt's place is end, half, island or off, or {error}."
            ) from None

    def _start_scenario(self, t: float) -> None:
        self._world.trains[:] = [_delayed(train, t) for train in self._trains]
        self._scenario_faults = [
            replace(fault, start=t + max(0, fault.start), until=t + fault.until)
            for fault in self._faults
        ]
        self._world.faults[:] = self._scenario_faults + self._shunts


def _delayed(train: Train, seconds: float) -> Train:
    run = Run(train.run.times + seconds, train.run.speeds)
    travelled = float(run.travelled(np.array([seconds]))[0])
    return replace(train, run=run, head=train.head - train.heading * travelled)
