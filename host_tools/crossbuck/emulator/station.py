"""The `pico` target: the real image on the emulator, wired to the simulated track."""

import numpy as np
from rp2040py.peripherals.adc import CS_START_MANY

from crossbuck.emulator.chip import Pico
from crossbuck.emulator.circuits import FrontEnd, Relay
from crossbuck.flashing import image
from crossbuck.flashing.boards import PICO
from crossbuck.flashing.bundle import bundle
from crossbuck.flashing.sources import Files
from crossbuck.rig import runtimes
from crossbuck.rig.station import SILENT, Link, Response, Station
from crossbuck.rig.watcher import Watcher
from crossbuck.rig.wheels import WheelFeed
from crossbuck.site.scenario import Crossing, Scenario
from crossbuck.world.trains import Complexes, Floats
from crossbuck.world.world import Tones, World
from crossbuck_boards.common.terminals import WHEEL_SENSORS, chosen
from crossbuck_boards.pico.pins import PINS
from crossbuck_fw.frame import BLOCKS_A_SECOND, FRAMES_A_SECOND
from crossbuck_fw.tracking.side import SECOND_RECEIVER_FT
from crossbuck_fw.wiring import INPUT_NAMES, OUTPUT_NAMES

_REPORT_FRAMES = 2
_LONGEST_BOOT_S = 8


def flashed(files: Files) -> Pico:
    """A Pico with MicroPython and these files, at the moment of power-on."""
    return Pico(image.image(image.runtime(runtimes.pico_image()), files))


class Rails:
    """The world as a Load, worked out a few seconds at a time."""

    def __init__(self, world: World, crossing: Crossing) -> None:
        self._world, self._circuit = world, crossing.circuit
        self._receivers = (self._circuit.receiver, self._circuit.transmitter - SECOND_RECEIVER_FT)
        self.ahead_s = 5.0  # how far it is worked out, and so how soon it can be changed
        self.offset_s = 0.0  # the world's time, less the emulator's
        self._grid = np.zeros(1)
        self._impedances: dict[tuple[float, float], Complexes] = {}
        self._strays: Tones = []

    def ohms(self, hz: float, t: Floats, receiver: int) -> Complexes:
        t = self._covered(t)
        key = hz, self._receivers[receiver]
        if key not in self._impedances:
            self._impedances[key] = self._world.impedance(self._circuit, hz, self._grid, key[1])
        return np.asarray(np.interp(t, self._grid, self._impedances[key]))

    def stray_volts(self, t: Floats, receiver: int) -> Floats:
        t = self._covered(t)
        total = np.zeros(len(t))
        for hz, volts in self._strays:
            total += (np.interp(t, self._grid, volts) * np.exp(2j * np.pi * hz * t)).real
        return total

    def forget(self) -> None:
        """For when the world has been changed."""
        self._grid = np.zeros(1)

    def _covered(self, emulated: Floats) -> Floats:
        t = emulated + self.offset_s
        if not self._grid[0] <= t[0] <= t[-1] < self._grid[-1]:
            first = np.floor(t[0] * BLOCKS_A_SECOND) - 1
            blocks = (t[-1] - t[0] + self.ahead_s) * BLOCKS_A_SECOND
            self._grid = (first + np.arange(blocks)) / BLOCKS_A_SECOND
            self._impedances = {}
            self._strays = self._world.interference(self._circuit, self._grid)
        return t


class PicoStation(Station):
    """Relays are judged at the pins. Only the report, which may be a frame or two old, is the
    firmware's own word; without `reports`, the console is left wholly to the caller."""

    def __init__(
        self,
        scenario: Scenario,
        crossing: Crossing,
        files: Files,
        reports: bool = True,
    ) -> None:
        """`files` are all that is in its flash."""
        self.pico = flashed(files)
        self.rails = Rails(scenario.world, crossing)
        noise = scenario.world.track.noise
        self.front_end = FrontEnd(self.pico, self.rails, noise, scenario.seed)
        outputs = crossing.settings.wiring().outputs
        self.relays = {
            bit: Relay(self.pico, PINS[name]) for bit, name in chosen(OUTPUT_NAMES, outputs)
        }
        self.wheels = WheelFeed(scenario, crossing.name)
        if crossing.settings.wiring().wheel_points:
            self.damp(0)
        self._reports, self._watcher = reports, Watcher()
        self._frame: int | None = None

    def step(
        self, frame: int, inputs: int = 0, typed: bytes = b"", received: Link = SILENT
    ) -> Response:
        pico, rails = self.pico, self.rails
        if self._frame != frame - 1:
            rails.offset_s = (frame - 1) / FRAMES_A_SECOND - pico.now
        self._frame = frame
        energised = {PINS[name] for _, name in chosen(INPUT_NAMES, inputs)}
        for name in INPUT_NAMES:
            pico.drive(PINS[name], PINS[name] in energised or None)
        if not pico.usb.connected:
            self._watcher = Watcher()
        elif self._reports:
            pico.usb.write(self._watcher.request(_REPORT_FRAMES))
        pico.usb.write(typed)
        for uart, data in zip(pico.uarts, received, strict=True):
            uart.deliver(data)

        for when, levels in self.wheels.changes(frame):
            pico.run(when - rails.offset_s - pico.now)
            self.damp(levels)
        pico.run(frame / FRAMES_A_SECOND - rails.offset_s - pico.now)

        printed = pico.usb.read()
        if self._reports:
            printed = self._watcher.without_reports(printed)
        relays = sum(bit for bit, relay in self.relays.items() if relay.up)
        sent = pico.uarts[0].read(), pico.uarts[1].read()
        return Response(self._watcher.report, relays, printed, sent)

    def damp(self, levels: int) -> None:
        """A wheel sensor energises its input, except while a wheel damps it."""
        for bit, name in enumerate(WHEEL_SENSORS):
            self.pico.drive(PINS[name], not levels >> bit & 1)

    def boot(self) -> "PicoStation":
        """Runs it until it starts sampling. A scenario allows for a desktop's boot, which is instant."""
        self.pico.run_until(lambda: self.pico.adc.cs & CS_START_MANY, _LONGEST_BOOT_S)
        return self

    def cut_power(self) -> None:
        if self._frame is not None:
            self.pico.cycle_power()
        self._frame, self._watcher = None, Watcher()
        for relay in self.relays.values():
            relay.discharge()

    def close(self) -> None:
        """It holds nothing but memory."""


def program_for(scenario: Scenario, crossing: Crossing) -> Files:
    """The firmware's files, if a Pico can run this crossing."""
    PICO.check(crossing, scenario.path)
    return bundle(PICO)
