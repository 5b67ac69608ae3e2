"""A track with its circuits, trains and faults: what any receiver on it would see, at any time."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from crossbuck.world.layout import Circuit, Fault, Track
from crossbuck.world.line import Axle, Element, Line, Value
from crossbuck.world.trains import Complexes, Floats, Train

OPEN_OHMS = 1e5
_BEYOND_FT = 5000  # past its terminations, the rest of the line is plain rail to a circuit
# Each harmonic of the hum against its fundamental.
_HARMONICS = {
    1: 1.0,
    2: 0.02,
    3: 0.2,
    5: 0.1,
    7: 0.05,
    9: 0.02,
    11: 0.02,
    13: 0.015,
    15: 0.01,
    17: 0.01,
    19: 0.01,
}

Tones = list[tuple[float, Complexes]]  # each frequency with its peak phasor at each time


@dataclass(eq=False)
class World:
    track: Track
    circuits: list[Circuit]
    trains: list[Train] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)

    def faults_of(self, kind: str, crossing: str | None = None) -> list[Fault]:
        return [f for f in self.faults if f.kind == kind and crossing in (None, f.crossing)]

    def failed(self, kind: str, crossing: str, t: float) -> bool:
        return any(fault.active(np.array([t]))[0] for fault in self.faults_of(kind, crossing))

    def impedance(
        self, circuit: Circuit, hz: float, t: Floats, receiver: float | None = None
    ) -> Complexes:
        """Volts at the receiver for each amp from the circuit's own transmitter."""
        places = circuit.transmitter, circuit.receiver if receiver is None else receiver
        return self._transfer(circuit, hz, t, self._moving(circuit, t, *places), *places)

    def interference(self, circuit: Circuit, t: Floats) -> Tones:
        """All else that reaches the receiver."""
        return self.hum(t) + self.neighbours(circuit, t)

    def hum(self, t: Floats) -> Tones:
        """The mains' harmonics, and stray tones."""
        volts = np.full(len(t), self.track.hum)
        for fault in self.faults_of("hum"):
            volts += (fault.value - volts) * fault.strength(t)
        wander = np.zeros(len(t))  # of the fundamental's phase, in radians
        for fault in self.faults_of("mains-wander"):
            period = fault.period or 60
            since = np.clip(t, max(fault.start, 0), fault.until) - max(fault.start, 0)
            wander += fault.hz * period * (1 - np.cos(2 * np.pi * since / period))
        tones: Tones = [
            (n * self.track.mains, np.sqrt(2) * share * volts * np.exp(1j * n * (wander + n)))
            for n, share in _HARMONICS.items()
        ]
        return tones + [
            (f.hz, np.sqrt(2) * f.value * f.strength(t) + 0j)
            for f in self.faults_of("interference")
        ]

    def heard_by(self, circuit: Circuit) -> list[Circuit]:
        return [
            other
            for other in self._near(circuit)
            if other is not circuit
            and abs(other.position - circuit.position) < self._reach(circuit)
        ]

    def neighbours(self, circuit: Circuit, t: Floats) -> Tones:
        """Other circuits' transmitters, at this one's receiver."""
        tones: Tones = []
        for other in self.heard_by(circuit):
            on = np.ones(len(t))
            for fault in self.faults_of("power-cut", other.name):
                on *= ~fault.active(t)
            moving = self._moving(circuit, t, other.transmitter, circuit.receiver)
            for hz, amps in other.tones:
                ohms = self._transfer(circuit, hz, t, moving, other.transmitter, circuit.receiver)
                # No two crystals agree: a neighbour on the same frequency beats slowly.
                slip = np.exp(
                    2j * np.pi * hz * 3e-5 * np.sign(other.position - circuit.position) * t
                )
                tones.append((hz, amps * on * ohms * slip))
        return tones

    def shunting(self, train: Train, t: Floats) -> Floats:
        """1 while the train shunts, and 0 while it does not."""
        shunting = np.ones(len(t))
        for fault in self.faults_of("loss-of-shunt"):
            if fault.train in ("", train.name):
                shunting *= ~fault.active(t)
        return shunting

    def blocks(
        self, west: float, east: float, t: Floats, poorest: float = np.inf
    ) -> NDArray[np.bool_]:
        """Is a signal kept from passing along the rails between these positions?

        A train whose shunt is over `poorest` ohms lets it by.
        """
        blocked = np.full(len(t), any(west < joint < east for joint in self.track.joints))
        for train in self.trains:
            blocked |= (
                train.within(t, west, east)
                & (self.shunting(train, t) > 0)
                & (train.shunt <= poorest)
            )
        for fault in self.faults_of("broken-rail") + self.faults_of("false-shunt"):
            blocked |= fault.active(t) & (west <= fault.position <= east)
        return blocked

    def shunts_and_breaks(
        self, t: Floats, seen_from: float, west: float, east: float
    ) -> list[Element | Axle]:
        """All that is on the rails there, but for the predictors' own terminations."""
        joints = [Element(joint, ohms=OPEN_OHMS) for joint in self.track.joints]
        return [*joints, *self._faulty(t), *self._axles(t, seen_from, west, east)]

    def line(self, hz: float, t: Floats, parts: list[Element | Axle]) -> Line:
        changes = [(fault, fault.strength(t)) for fault in self.faults_of("ballast")]

        def ballast(position: float) -> Floats | float:
            found: Floats | float = self.track.ballast
            for fault, strength in changes:
                if fault.span[0] <= position < fault.span[1]:
                    found = found + (fault.value - found) * strength
            return found

        return Line(self.track.ohms_per_ft(hz), ballast, parts)

    def _transfer(
        self, circuit: Circuit, hz: float, t: Floats, moving: list[Axle], a: float, b: float
    ) -> Complexes:
        line = self.line(hz, t, [*self._fixed(circuit, hz, t), *moving])
        return np.full(t.shape, line.transfer(min(a, b), max(a, b), self._reach(circuit)), complex)

    def _fixed(self, circuit: Circuit, hz: float, t: Floats) -> list[Element]:
        elements = [Element(joint, ohms=OPEN_OHMS) for joint in self.track.joints]
        for other in self._near(circuit):
            for end, feet, outwards in (
                (other.west_end, other.approach_west, -1),
                (other.east_end, other.approach_east, 1),
            ):
                if not feet:
                    elements.append(Element(end + outwards * 0.01, ohms=OPEN_OHMS))
                    continue
                ohms: Value = other.termination_ohms(hz)
                for fault in self.faults_of("termination", other.name):
                    if fault.span[0] <= end < fault.span[1]:
                        ohms = ohms + (fault.value - other.termination) * fault.strength(t)
                elements.append(Element(end, siemens=1 / ohms))
        return elements + self._faulty(t)

    def _faulty(self, t: Floats) -> list[Element]:
        elements = []
        for fault in self.faults:
            if fault.kind in ("broken-rail", "bad-bond"):
                elements.append(Element(fault.position, ohms=fault.value * fault.strength(t)))
            elif fault.kind == "false-shunt":
                elements.append(Element(fault.position, siemens=fault.strength(t) / fault.value))
            elif fault.kind == "ballast":
                elements += [Element(edge) for edge in fault.span if np.isfinite(edge)]
        return elements

    def _moving(self, circuit: Circuit, t: Floats, a: float, b: float) -> list[Axle]:
        reach = self._reach(circuit)
        return self._axles(t, circuit.position, min(a, b) - reach, max(a, b) + reach)

    def _axles(self, t: Floats, seen_from: float, west: float, east: float) -> list[Axle]:
        return [
            Axle(places, self.shunting(train, t) / train.shunt)
            for train in self.trains
            if train.within(t, west, east).any()
            for places in train.shunts(t, seen_from)
        ]

    def _reach(self, circuit: Circuit) -> float:
        return max(circuit.approach_west, circuit.approach_east) + _BEYOND_FT

    def _near(self, circuit: Circuit) -> list[Circuit]:
        west, east = self._extents
        reach = self._reach(circuit) + circuit.island
        near = (east >= circuit.position - reach) & (west <= circuit.position + reach)
        return [self.circuits[k] for k in np.flatnonzero(near)]

    @cached_property
    def _extents(self) -> tuple[Floats, Floats]:
        return np.array([c.west_end for c in self.circuits]), np.array(
            [c.east_end for c in self.circuits]
        )
