"""The ESP32 as a Board."""

import gc
from time import sleep_ms, ticks_us

import machine
from machine import WDT, Pin
from micropython import const

from crossbuck_boards.common import analogue
from crossbuck_boards.common.device import Device
from crossbuck_boards.common.link import Link
from crossbuck_boards.common.resets import REBOOT, UPDATE
from crossbuck_boards.common.startup import RUNNING_MS, STARTING_MS
from crossbuck_boards.common.terminals import LINKS, WHEEL_SENSORS, chosen
from crossbuck_fw.faults import CLIPPING, SAMPLES_LOST
from crossbuck_fw.frame import FRAMES_A_SECOND
from crossbuck_fw.sensing import drive
from crossbuck_fw.wiring import INPUT_NAMES

from .console import Console
from .ring import Ring, dac_rate
from .sampler import FULL_SCALE_PIN_VOLTS, Sampler
from .tones import Tones
from .waves import Waves

TYPE_CHECKING = False
if TYPE_CHECKING:
    from crossbuck_boards.common.resets import Resets
    from crossbuck_fw.service.settings import Settings

    from .chips import Chip
    from .wheels import WheelCounters

_NAP_MS = const(5)
_FRAME_US = 1_000_000 // FRAMES_A_SECOND


class Esp32(Device):
    _waves: Waves
    folder = ""  # MicroPython starts in the root
    full_scale_amps = analogue.ADC_AMPS * FULL_SCALE_PIN_VOLTS / analogue.PIN_VOLTS

    def __init__(self, chip: "Chip", resets: "Resets", reset_cause: str) -> None:
        self.name, self.reset_cause = chip.name, reset_cause
        self._chip, self._resets = chip, resets
        self._waves, self._console = Waves(chip), Console()
        self._links: list[Link | None] = [None, None]
        self._watchdog: WDT | None = None

    def problems(self, settings: "Settings") -> "list[str]":
        found = self._chip.problems(settings)
        if settings.wiring().wheel_points and not hasattr(machine, "Encoder"):
            found.append("Wheel sensors need MicroPython 1.26 or later on an ESP32. Install that.")
        return found

    def start(self, settings: "Settings") -> None:
        if self._watchdog:
            WDT(timeout=STARTING_MS)
            self._watchdog = None
        wiring, pins = settings.wiring(), self._chip.pins
        self._waves.connect(wiring.outputs)
        for port, link in enumerate(self._links):
            if link:
                link.close()
            pair = [pins[name] for name in LINKS[port]]
            self._links[port] = Link(port + 1, pair) if wiring.ports >> port & 1 else None
        self._inputs = [
            (bit, Pin(pins[name], Pin.IN, Pin.PULL_DOWN))
            for bit, name in chosen(INPUT_NAMES, wiring.inputs)
        ]
        self._wheels: WheelCounters | None = None
        if wiring.wheel_points:
            from . import wheels

            self._wheels = wheels.WheelCounters([pins[name] for name in WHEEL_SENSORS])
        if hasattr(self, "frame"):
            del (
                self.frame,
                self._sampler,
                self._tones,
            )  # so that their memory can go to the new ones
            gc.collect()
        self.rate_hz = rate_hz = drive.sample_rate(settings)
        self.carrier_hz, self.island_hz = settings.frequency, settings.island_frequency
        swings = (
            (self.carrier_hz, drive.carrier_amps(settings) / analogue.CARRIER_PIN_AMPS),
            (self.island_hz, drive.island_amps(settings) / analogue.ISLAND_PIN_AMPS),
        )
        tones = [(hz, swing * analogue.PIN_VOLTS) for hz, swing in swings]
        dac_hz = dac_rate(rate_hz)
        self._tones: Tones = Tones(Ring(self._chip, True, dac_hz), dac_hz, tones)
        self._sampler: Sampler = Sampler(Ring(self._chip, False, rate_hz), rate_hz)
        self.frame = self._sampler.frame
        self._streaming = False  # building the unit may take longer than the rings last
        self._began_us = ticks_us()

    def ohms_per_ratio(self, hz: float, second_receiver: bool = False) -> complex:
        """The two channels are sampled together, and their filters cancel."""
        return complex(analogue.ADC_VOLTS / analogue.ADC_AMPS)

    def wait(self) -> None:
        self._watchdog = self._watchdog or WDT(timeout=RUNNING_MS)
        frame = self.frame
        frame.fed = False
        frame.faults = self._stream()
        self._began_us = ticks_us()
        frame.waves = self._waves.seen()
        if self._wheels:
            self._wheels.fill(frame.wheels)
        frame.inputs = 0
        for bit, pin in self._inputs:
            if pin.value():
                frame.inputs |= bit

    def _stream(self) -> int:
        """Keeps both rings moving until the frame is full, and returns what was wrong with it."""
        sampler, tones = self._sampler, self._tones
        sampler.begin_frame()
        if not self._streaming:
            sampler.restart()
            tones.ring.restart()
            tones.top_up()
            self._streaming = True
        while sampler.ring.poll() and tones.ring.poll():
            tones.top_up()
            self._tend()
            if sampler.gather():
                return CLIPPING if sampler.clipped else 0
            sleep_ms(_NAP_MS)
        self._streaming = False
        self._tend()
        while self.busy_us() < _FRAME_US:  # the unit's timers count frames, so none may be short
            sleep_ms(_NAP_MS)
            self._tend()
        return SAMPLES_LOST

    def _tend(self) -> None:
        self._console.move()
        if self._wheels:
            self._wheels.poll()

    def read_console(self, most: int) -> bytes:
        return self._console.read(most)

    def write_console(self, data: bytes) -> int:
        return self._console.write(data)

    def reboot(self, for_update: bool) -> None:
        self._resets.reset(UPDATE if for_update else REBOOT)
