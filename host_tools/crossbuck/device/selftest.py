"""Judges a board's measurement of the test network. docs/pico.md has its diagram.

Each tone pin feeds the voltage input through R, and that feeds the current input through R again.
Each input has C to ground. So voltage over current is 1 + jωRC, whatever the drive.
"""

import cmath
import math
import re
from typing import NamedTuple

from crossbuck.device import config
from crossbuck.device.client import Client, RefusedError
from crossbuck.errors import DeviceError
from crossbuck_boards.common import analogue
from crossbuck_fw.frame import LEASE_MS
from crossbuck_fw.sensing import drive

OHMS = 1000.0
FARADS = 47e-9
_RC_TOLERANCE = 0.06  # 1 % resistors and 5 % capacitors
_GAIN_PERCENT, _PHASE_DEGREES, _NOISE_PERCENT, _LEVEL_PERCENT = 1.0, 0.5, 0.5, 20.0
_MOST_FRAME_MS = 60.0
_TONE = re.compile(r"(carrier|island) (\S+) Hz (\S+) (\S+) ohm (\S+) A noise (\S+) ohm")


class Result(NamedTuple):
    name: str
    value: float
    least: float
    most: float
    unit: str

    @property
    def passed(self) -> bool:
        return self.least <= self.value <= self.most


def response(hz: float, farads: float = FARADS) -> tuple[complex, complex]:
    """At the voltage input and at the current input, for each volt at one tone pin."""
    x = 2j * math.pi * hz * OHMS * farads
    at_voltage = 1 / (2 + x + x / (1 + x))
    return at_voltage, at_voltage / (1 + x)


def run(client: Client) -> list[Result]:
    if client.board != "pico":
        raise DeviceError(f"{client.name}: is a {client.board} unit, which has no test network.")
    settings = config.known_settings(config.read(client))
    try:
        answer = "\n".join(client.ask("selftest"))
    except RefusedError as refusal:
        if "maintenance" in str(refusal):
            raise
        raise DeviceError(f"{refusal} Is the test network connected? See docs/pico.md.") from None
    swings = {
        "carrier": drive.carrier_amps(settings) / analogue.CARRIER_PIN_AMPS,
        "island": drive.island_amps(settings) / analogue.ISLAND_PIN_AMPS,
    }
    results = []
    for name, *figures in _TONE.findall(answer):
        hz, resistance, reactance, amps, noise = map(float, figures)
        results += _judge(name, hz, complex(resistance, reactance), amps / swings[name], noise)
    times = dict(re.findall(r"(worst frame|lease) (\d+) us", answer))
    if len(results) != 8 or len(times) != 2:
        raise DeviceError(f"{client.name}: its self-test is of another release. Flash it first.")
    return [
        *results,
        Result("worst frame", int(times["worst frame"]) / 1000, 0, _MOST_FRAME_MS, "ms"),
        Result("lease", int(times["lease"]) / 1000, LEASE_MS - 5, LEASE_MS + 5, "ms"),
    ]


def _judge(tone: str, hz: float, ohms: complex, amps: float, noise: float) -> list[Result]:
    """`amps` is for a full swing of the pin. The limits widen as far as the parts could matter."""
    at_voltage, at_current = response(hz)
    error = ohms / (analogue.ADC_VOLTS / analogue.ADC_AMPS * at_voltage / at_current)
    angle = cmath.phase(at_voltage / at_current)
    gain = _GAIN_PERCENT + 100 * _RC_TOLERANCE * math.sin(angle) ** 2
    phase = _PHASE_DEGREES + math.degrees(_RC_TOLERANCE * math.sin(2 * angle) / 2)
    level = 100 * (amps / analogue.ADC_AMPS / abs(at_current) - 1)
    return [
        Result(f"{tone} gain", 100 * (abs(error) - 1), -gain, gain, "%"),
        Result(f"{tone} phase", math.degrees(cmath.phase(error)), -phase, phase, "deg"),
        Result(f"{tone} level", level, -_LEVEL_PERCENT, _LEVEL_PERCENT, "%"),
        Result(f"{tone} noise", 100 * noise / max(abs(ohms), 1e-9), 0, _NOISE_PERCENT, "%"),
    ]
