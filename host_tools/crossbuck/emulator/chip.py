"""An emulated Pico, stepped in emulated time by whoever holds it."""

import operator
from collections.abc import Callable
from functools import partial

from rp2040py.device.bootrom import BOOTROM_B1
from rp2040py.execute_batch import execute_batch
from rp2040py.gpio_pin import GPIOPinState
from rp2040py.peripherals import watchdog
from rp2040py.peripherals.vreg_and_chip_reset import HAD_POR
from rp2040py.rp2040 import RP2040
from rp2040py.utils.logging import ConsoleLogger, LogLevel

from crossbuck.emulator.adc import Adc
from crossbuck.emulator.dma import Dma
from crossbuck.emulator.flash import Flash
from crossbuck.emulator.pio import TimedPio
from crossbuck.emulator.serial_ports import Uart, UsbHost
from crossbuck.flashing.image import FILESYSTEM, SECTORS
from crossbuck.flashing.uf2 import FLASH, SECTOR, Pages

_FILES = slice(FILESYSTEM - FLASH, FILESYSTEM - FLASH + SECTORS * SECTOR)


class _Batch:
    """What rp2040py's instruction loop asks of its owner."""

    __slots__ = ("clock", "rp2040", "stopped")

    def __init__(self, chip: RP2040) -> None:
        self.rp2040, self.clock, self.stopped = chip, chip.clock, False


class Pico:
    def __init__(self, image: Pages) -> None:
        chip = self.chip = RP2040()
        chip.logger = ConsoleLogger(LogLevel.ERROR)
        chip.load_bootrom(BOOTROM_B1)
        for address, page in image.items():
            chip.flash[address - FLASH : address - FLASH + len(page)] = page
        self._batch = _Batch(chip)
        chip.simulator = self._batch  # type: ignore[assignment]
        chip.core.bl_taken = operator.is_  # type: ignore[assignment]  # a debugger's hook, made cheap
        # The compiled core looks these up at every access. Binding them once nearly halves its time.
        for name in (f"{verb}_uint{bits}" for verb in ("read", "write") for bits in (8, 16, 32)):
            setattr(chip, name, getattr(chip, name))
        self._deadline = chip.clock.create_alarm(self._interrupt_batch)
        self._first_tick = chip.clock.create_alarm(self._take_pios_from_batch)
        self._stalled_until = 0.0
        self._watchdog_fired = False
        self.resets: list[float] = []  # when the watchdog reset it, asked to or not
        chip.watchdog.on_watchdog_trigger = self._fire_watchdog

        self.adc = chip.adc = Adc(chip)
        self.dma = chip.dma = Dma(chip, self.adc.catch_up)
        self.adc.readers = self.dma.streams
        self.uarts = [Uart(stock) for stock in chip.uart]
        chip.uart[:] = self.uarts
        self._pios = [TimedPio(chip, 0), TimedPio(chip, 1, batch_s=0.001)]
        chip.peripherals |= {0x4004C: self.adc, 0x50000: self.dma}
        chip.peripherals |= {0x40034: self.uarts[0], 0x40038: self.uarts[1]}
        chip.peripherals |= {0x50200: self._pios[0], 0x50300: self._pios[1]}
        self.usb = UsbHost(chip)
        self.flash = Flash(chip, self._stall)
        for pwm in chip.pwm.channels:  # only their averages get through the front end's filters
            pwm.alarm_a.enable = pwm.alarm_b.enable = pwm.alarm_bottom.enable = False

        self._driven: dict[int, bool] = {}
        self._levels = [False] * len(chip.gpio)
        self._watchers: list[list[Callable[[float], None]]] = [[] for _ in chip.gpio]
        for number, pin in enumerate(chip.gpio):
            pin.add_listener(partial(self._settle, number))
        chip.leave_reset()

    @property
    def now(self) -> float:
        """Emulated seconds."""
        return self.chip.clock.nanos / 1e9

    @property
    def cycles(self) -> int:
        """Those that the CPU has spent awake."""
        return self.chip.core.cycles

    @property
    def filesystem(self) -> bytes:
        return bytes(self.chip.flash[_FILES])

    @filesystem.setter
    def filesystem(self, data: bytes) -> None:
        self.chip.flash[_FILES] = data

    def run(self, seconds: float) -> None:
        clock = self.chip.clock
        end_ns = clock.nanos + seconds * 1e9
        while clock.nanos < end_ns - 1:
            if self._watchdog_fired:
                self.resets.append(self.now)
                self._reset(from_watchdog=True)
            elif clock.nanos < self._stalled_until - 1:
                clock.tick(min(end_ns, self._stalled_until) - clock.nanos)
            else:
                self._batch.stopped = False
                self._deadline.schedule(end_ns - clock.nanos)
                self._first_tick.schedule(0)
                execute_batch(self._batch, 1)  # type: ignore[arg-type]
        self.adc.catch_up()

    def run_until(self, done: Callable[[], object], within: float, step: float = 0.01) -> bool:
        end = self.now + within
        while not done() and self.now < end:
            self.run(step)
        return bool(done())

    def cycle_power(self) -> None:
        self.chip.watchdog.reset()
        self.chip.vreg_and_chip_reset.record_reset_cause(HAD_POR)
        self._reset(from_watchdog=False)

    def drive(self, pin: int, level: bool | None) -> None:
        """Holds a pin high or low from outside, whatever the chip does with it; None lets go."""
        self._driven.pop(pin, None)
        if level is not None:
            self._driven[pin] = level
        self._settle(pin)

    def watch(self, pin: int, on_edge: Callable[[float], None]) -> None:
        self._watchers[pin].append(on_edge)

    def _settle(self, number: int, *_: GPIOPinState) -> None:
        """A pad reads back its own output, which the emulator's do not."""
        pin = self.chip.gpio[number]
        level = self._driven.get(
            number, pin.value in (GPIOPinState.HIGH, GPIOPinState.INPUT_PULL_UP)
        )
        if level == self._levels[number]:
            return
        self._levels[number] = level
        if number in self._driven:  # a state machine may be waiting for it
            for pio in self._pios:
                pio.catch_up()
        pin.set_input_value(level)
        if number in self._driven:
            for pio in self._pios:
                pio.schedule()
        for on_edge in self._watchers[number]:
            on_edge(self.now)

    def _take_pios_from_batch(self) -> None:
        """The batch would step each block after each instruction. Empties the list that it holds."""
        held, self.chip.pio = self.chip.pio, list(self.chip.pio)
        held.clear()

    def _interrupt_batch(self) -> None:
        self._batch.stopped = True

    def _stall(self, seconds: float) -> None:
        """The CPU stands still, as it does with interrupts off while the flash is busy."""
        self._stalled_until = self.chip.clock.nanos + seconds * 1e9
        self._interrupt_batch()

    def _fire_watchdog(self) -> None:
        self._watchdog_fired = True
        self._interrupt_batch()

    def _reset(self, from_watchdog: bool) -> None:
        self.adc.catch_up()
        self._watchdog_fired, self._stalled_until = False, 0.0
        self.chip.watchdog.write_uint32(watchdog.CTRL, 0)  # the emulator would leave it running
        self.chip.enter_reset(from_watchdog=from_watchdog)
        for number in range(len(self._levels)):
            self._settle(number)
        self.chip.leave_reset()
