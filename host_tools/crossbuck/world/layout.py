"""What is fixed to the track, and what goes wrong with it. Feet, seconds, hertz and ohms."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from crossbuck.world.trains import Floats


@dataclass(frozen=True)
class Track:
    ballast: float = 10.0  # ohm·kft
    mains: float = 60.0
    inductance: float = 0.5  # mH for each 1000 ft
    resistance: float = 0.06  # ohms for each 1000 ft at 100 Hz; it grows with the root of frequency
    hum: float = 0.5  # volts RMS of the mains' fundamental at each receiver
    noise: float = 1.0  # RMS at the ADC, in 12-bit codes
    joints: tuple[float, ...] = ()  # insulated joints, apart from those that end a circuit

    def ohms_per_ft(self, hz: float) -> complex:
        return (
            complex(self.resistance * math.sqrt(hz / 100), 2e-3 * math.pi * hz * self.inductance)
            / 1000
        )


@dataclass(frozen=True)
class Circuit:
    """One crossing's wires, terminations and tones."""

    name: str
    position: float
    island: float
    approach_west: float  # 0 where an insulated joint stands at the wires
    approach_east: float
    carrier_hz: float
    island_hz: float
    carrier_amps: float  # peak
    island_amps: float
    tuned: bool = True  # a tuned termination shunts only this circuit's carrier; a hardwire, all
    termination: float = 0.03

    @property
    def transmitter(self) -> float:
        return self.position - self.island / 2

    @property
    def receiver(self) -> float:
        return self.position + self.island / 2

    @property
    def west_end(self) -> float:
        return self.transmitter - self.approach_west

    @property
    def east_end(self) -> float:
        return self.receiver + self.approach_east

    @property
    def tones(self) -> tuple[tuple[float, float], ...]:
        """The hertz and the amps of the carrier, and of the island tone."""
        return (self.carrier_hz, self.carrier_amps), (self.island_hz, self.island_amps)

    def termination_ohms(self, hz: float) -> complex:
        return complex(self.termination, tuned_reactance(hz, self.carrier_hz) if self.tuned else 0)


def tuned_reactance(hz: float, carrier_hz: float) -> float:
    """A tuned shunt is a coil and a capacitor in series, each of 40 ohms at its carrier."""
    return 40 * (hz / carrier_hz - carrier_hz / hz)


@dataclass(frozen=True)
class Fault:
    kind: str
    start: float = -math.inf
    until: float = math.inf
    position: float = 0.0
    crossing: str = ""
    train: str = ""  # empty for every train
    value: float = 0.0  # ohms, ohm·kft or volts, as the kind has it
    period: float = 0.0  # if it comes and goes: it is there for the first half of each period
    ramp: float = 0.0  # seconds that it takes to come, and to go
    span: tuple[float, float] = (-math.inf, math.inf)
    hz: float = 0.0

    def active(self, t: Floats) -> NDArray[np.bool_]:
        active = (t >= self.start) & (t < self.until)
        if self.period:
            active &= (t - max(self.start, 0)) % self.period < self.period / 2
        return active

    def strength(self, t: Floats) -> Floats:
        """From 0 to 1."""
        if not self.ramp:
            return self.active(t).astype(float)
        return np.clip(
            np.minimum(t - max(self.start, 0), self.until + self.ramp - t) / self.ramp, 0, 1
        )
