"""What is wired to the Pico's pins: the analogue front end, and the relays' drivers."""

import cmath
import math
from typing import NamedTuple, Protocol

import numpy as np

from crossbuck.emulator.adc import convert
from crossbuck.emulator.chip import Pico
from crossbuck.world.front_end import CODES, Samples
from crossbuck.world.trains import Complexes, Floats
from crossbuck_boards.common import analogue
from crossbuck_boards.pico.pins import PINS

_CURRENT = PINS["current"] - PINS["voltage"]
_PWM_FUNCTION = 4
_PWM_CC = 0x4005000C


class Tone(NamedTuple):
    hz: float
    amps: complex  # the peak phasor, at emulated time 0


class Load(Protocol):
    """What the transmitter drives. Times are emulated seconds; `receiver` is 0, or 1 for the second."""

    def ohms(self, hz: float, t: Floats, receiver: int) -> Complexes | complex: ...

    def stray_volts(self, t: Floats, receiver: int) -> Floats | float: ...


class FrontEnd:
    """Filters each tone pin down to its fundamental, drives that current, and feeds the ADC."""

    def __init__(self, pico: Pico, load: Load, noise_codes: float, seed: int = 0) -> None:
        self._pico, self.load = pico, load
        self.gain = 1.0  # of the power amplifier
        self._noise = noise_codes * 2 / CODES
        self._rng = np.random.default_rng(seed)
        pico.adc.inputs = self.codes

    def tones(self) -> list[Tone]:
        found = [
            self._tone("carrier", analogue.CARRIER_PIN_AMPS),
            self._tone("island-tone", analogue.ISLAND_PIN_AMPS),
        ]
        return [tone for tone in found if tone]

    def codes(self, channel: int, t: Floats) -> Samples:
        receiver = channel // 2
        signal = np.zeros(len(t))
        for hz, amps in self.tones():
            ohms = 1 if channel == _CURRENT else self.load.ohms(hz, t, receiver)
            signal += (amps * ohms * np.exp(2j * np.pi * hz * t)).real
        if channel == _CURRENT:
            signal /= analogue.ADC_AMPS
        else:
            signal = (signal + self.load.stray_volts(t, receiver)) / analogue.ADC_VOLTS
        return convert(signal + self._noise * self._rng.standard_normal(len(t)))

    def _tone(self, terminal: str, full_amps: float) -> Tone | None:
        chip, number = self._pico.chip, PINS[terminal]
        pwm = chip.pwm.channels[number >> 1 & 7]
        if chip.gpio[number].function_select != _PWM_FUNCTION or not pwm.csr & 1:
            return None
        for channel in self._pico.dma.streams:
            lap = channel.lap()
            if lap and lap.register == _PWM_CC + 0x14 * pwm.index:
                points = len(lap.levels)
                duty = np.minimum(1, lap.levels / (pwm.top + 1))
                swing = 4 * np.fft.fft(duty)[1 % points] / points * np.sinc(1 / points)
                hz = 1 / (points * lap.step_s)
                # Each level is written a step late, and its middle is half a step later still.
                delay = cmath.exp(-2j * math.pi * hz * (lap.began_s + 1.5 * lap.step_s))
                return Tone(hz, complex(self.gain * full_amps * swing * delay))
        return None


class Relay:
    """A relay behind a charge pump. Only edges feed it, so a pin stuck high drops it too.

    Its timing is that of boards/front_end/relay_driver.cir.
    """

    _PUMPED = 0.07  # of the charge that is lacking, at each edge
    _HOLD_S = 0.075  # the time constant of the reservoir and the coil
    _PICK_UP, _DROP_AWAY = 0.6, 0.3

    def __init__(self, pico: Pico, pin: int) -> None:
        self._pico = pico
        self._charge, self._up = 0.0, False
        self.last_edge = -math.inf
        self.drops = 0
        pico.watch(pin, self._edge)

    @property
    def up(self) -> bool:
        if self._up and self._charge_at(self._pico.now) < self._DROP_AWAY:
            self._up = False
            self.drops += 1
        return self._up

    def discharge(self) -> None:
        self._charge = 0.0

    def _charge_at(self, t: float) -> float:
        return self._charge * math.exp((self.last_edge - t) / self._HOLD_S)

    def _edge(self, t: float) -> None:
        was_up, charge = self.up, self._charge_at(t)
        self._charge, self.last_edge = charge + self._PUMPED * (1 - charge), t
        self._up = was_up or self._charge > self._PICK_UP
