"""The two tones that go on the rails: how strong, how they are made, how fast they are sampled."""

import math
from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..service.settings import Settings

ISLAND_AMPS = 0.03
_MOST_CARRIER_AMPS = 0.5
_MOST_CARRIER_VOLTS = 1.2  # leaves the receiver room for hum, the island tone and neighbours
_RATES_HZ = (16000, 32000, 48000)


def carrier_amps(settings: "Settings") -> float:
    """The constant current, peak: as much as the clear track's voltage allows."""
    west, east = settings.approach_west, settings.approach_east
    feet = west * east / (west + east) if west and east else west + east
    ohms = 2 * math.pi * settings.frequency * settings.rail_inductance * feet / 1e6
    return min(_MOST_CARRIER_AMPS, _MOST_CARRIER_VOLTS / ohms) * settings.transmit_level / 100


def island_amps(settings: "Settings") -> float:
    return ISLAND_AMPS * settings.transmit_level / 100


def sample_rate(settings: "Settings") -> int:
    """The lowest rate that keeps the island tone an eighth of the rate from its own image."""
    return min(rate for rate in _RATES_HZ if settings.island_frequency <= rate * 7 / 16)


def sine_cycle(points: int, middle: int, amplitude: float) -> "array[int]":
    """One cycle as levels for a DAC or PWM, raised to make up for the droop of holding each."""
    amplitude *= math.pi / points / math.sin(math.pi / points)
    step = 2 * math.pi / points
    return array("H", [middle + round(amplitude * math.sin(step * k)) for k in range(points)])
