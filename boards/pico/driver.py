"""The Pico as a Board."""

import cmath
import gc
import math
from time import ticks_diff, ticks_us

from machine import WDT, Pin
from micropython import const

from crossbuck_boards.common import analogue
from crossbuck_boards.common.device import Device
from crossbuck_boards.common.link import Link
from crossbuck_boards.common.resets import REBOOT, UPDATE
from crossbuck_boards.common.startup import RUNNING_MS, STARTING_MS
from crossbuck_fw.faults import TRANSMITTER

from . import thumb
from .sampler import Sampler
from .startup import resets
from .transmitter import Transmitter
from .usb import Usb
from .waves import Waves

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    from crossbuck_fw.frame import Frame
    from crossbuck_fw.service.settings import Settings

    from .modulator import Modulator
    from .wheels import WheelCapture

_TONE_CHECK_US = const(50_000)  # over two cycles of the lowest carrier
_BEHIND_US = const(20_000)
_SAMPLE_SPAN = 15 * 4128 / 65536  # how much of a sample's range thumb.unpack spreads the codes over


class Pico(Device):
    _waves: Waves
    name = "pico"
    folder = "/"
    shelved = "board.heap board.pins board.lease board.edges crossbuck_boards.common.terminals"
    full_scale_amps = analogue.ADC_AMPS / _SAMPLE_SPAN

    def __init__(self, reset_cause: str) -> None:
        from .pins import PINS

        self.reset_cause = reset_cause
        self._loaded: dict[str, int] = {}  # the size of each part that has been turned on
        self.kernel = thumb.correlate
        self._waves, self._sampler, self._usb = Waves(), Sampler(), Usb()
        self._carrier = Transmitter(PINS["carrier"], 0, 125_000, 128)
        self._island = Transmitter(PINS["island-tone"], 1, 250_000, 16)
        self._links: list[Link | None] = [None, None]
        self._wheels: WheelCapture | None = None
        self._modulator: Modulator | None = None
        self._watchdog: WDT | None = None

    def problems(self, settings: "Settings") -> "list[str]":
        from . import pins

        return pins.problems(settings)

    def has_room_for(self, settings: "Settings") -> bool:
        """The ring is one piece, and a heap in use seldom has a larger one. Nor, when it is nearly
        full, has it the smaller ones for a unit's tables."""
        from . import heap, pins

        rate_hz, channels = pins.sampling(settings)
        roomy = heap.can_restart(self._loaded | pins.sizes(settings))
        return roomy and rate_hz <= self.rate_hz and channels <= self._channels

    def start(self, settings: "Settings") -> None:
        from crossbuck_boards.common.terminals import LINKS, chosen
        from crossbuck_fw.sensing import drive
        from crossbuck_fw.wiring import INPUT_NAMES

        from .pins import PINS, sampling, sizes

        self._loaded |= sizes(settings)  # a part's code stays, when it is turned off
        if self._watchdog:
            WDT(timeout=STARTING_MS)
            self._watchdog = None
        wiring = settings.wiring()
        self._waves.connect(wiring.outputs)
        self._start_overlay(wiring.overlay_tone, settings.overlay_frequency)
        for port, link in enumerate(self._links):
            if link:
                link.close()
            pair = [PINS[name] for name in LINKS[port]]
            self._links[port] = Link(port, pair) if wiring.ports >> port & 1 else None
        self._inputs = [
            (bit, Pin(PINS[name], Pin.IN, Pin.PULL_DOWN))
            for bit, name in chosen(INPUT_NAMES, wiring.inputs)
        ]
        if wiring.wheel_points and not self._wheels:
            from . import wheels

            self._wheels = wheels.WheelCapture()
        if self._wheels:
            self._wheels.restart()
        self.rate_hz, self._channels = sampling(settings)
        if hasattr(self, "frame"):
            del self.frame  # so that its memory can go to the new one
        self._sampler.prepare(self.rate_hz, self._channels)
        self.frame = self._sampler.frame
        swing = drive.carrier_amps(settings) / analogue.CARRIER_PIN_AMPS
        self.carrier_hz = self._carrier.send(settings.frequency, swing)
        swing = drive.island_amps(settings) / analogue.ISLAND_PIN_AMPS
        self.island_hz = self._island.send(settings.island_frequency, swing)
        self._began_us = self._tones_checked_us = ticks_us()

    def _start_overlay(self, wanted: bool, khz: float) -> None:
        if self._modulator:
            self._modulator.stop()
        if wanted:
            from . import modulator

            self._modulator = self._modulator or modulator.Modulator()
            self._modulator.start(khz * 1000)

    def modulate(self, envelope: "array[int]") -> None:
        if self._modulator:
            self._modulator.modulate(envelope)

    def ohms_per_ratio(self, hz: float, second_receiver: bool = False) -> complex:
        """The current is sampled one conversion after the voltage, and one before the second."""
        skew = 2 * math.pi * hz / (self.rate_hz * self._channels)
        return cmath.rect(
            analogue.ADC_VOLTS / analogue.ADC_AMPS, -skew if second_receiver else skew
        )

    def wait(self) -> None:
        self._watchdog = self._watchdog or WDT(timeout=RUNNING_MS)
        self._sampler.sleep()
        self._began_us = ticks_us()
        gc.disable()  # a call borrows from the heap, which could set off a collection of 20 ms
        self._fill(self.frame)
        gc.enable()

    def _fill(self, frame: "Frame") -> None:
        now = self._began_us
        frame.fed = False
        frame.faults = self._sampler.take()
        # The carrier's long window would take most of a second to notice that its DMA had stopped.
        if ticks_diff(now, self._tones_checked_us) > _TONE_CHECK_US:
            self._tones_checked_us = now
            if not self._carrier.running() & self._island.running():
                frame.faults |= TRANSMITTER
        frame.waves = self._waves.seen()
        if self._wheels:
            self._wheels.take(frame.wheels)
        frame.inputs = 0
        for bit, pin in self._inputs:
            if pin.value():
                frame.inputs |= bit

    def time_lease(self) -> int:
        return self._waves.time_lease()

    def read_console(self, most: int) -> bytes:
        """Nothing while frames are waiting, so that no flood of input can cost one."""
        return self._usb.read(most) if self._sampler.late_us < _BEHIND_US else b""

    def write_console(self, data: bytes) -> int:
        return self._usb.write(data)

    def reboot(self, for_update: bool) -> None:
        resets.reset(UPDATE if for_update else REBOOT)
