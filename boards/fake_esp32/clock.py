"""Virtual time. It stands in for the module `time`."""

from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

INTERVAL_US = const(100_000)  # between exchanges with the host
_STEP_US = const(5000)
_READING_US = const(60)  # what a look at the clock costs, with the bytecode around it
_WRAP = const(1 << 29)
_MASK = const((1 << 30) - 1)


class Clock:
    def __init__(self) -> None:
        self.us = self.ms = _MASK - 3000  # both soon wrap
        self.into_us = 0  # of this interval, as far as the peripherals have run
        self.interrupts = True
        self.hang_ms = 0
        self.on_step: list[Callable[[int], None]] = []
        self.on_interval: list[Callable[[], None]] = []
        self._owed_us = self._part_us = 0

    def pass_us(self, us: int) -> None:
        """The peripherals allocate, so they catch up later, in `settle`."""
        self.us = _after(self.us, us)
        self._owed_us += us
        self._part_us += us
        self.ms = _after(self.ms, self._part_us // 1000)
        self._part_us %= 1000

    def settle(self) -> None:
        while self._owed_us:
            step = min(self._owed_us, INTERVAL_US - self.into_us)
            self._owed_us -= step
            self.into_us += step
            for run in self.on_step:
                run(step)
            if self.into_us == INTERVAL_US:
                self.into_us = 0
                for end in self.on_interval:
                    end()

    def wait_us(self, us: int) -> None:
        while us > 0:
            self.pass_us(min(us, _STEP_US))
            self.settle()
            us -= _STEP_US


def _after(ticks: int, more: int) -> int:
    return (ticks - _MASK - 1 + more) & _MASK


clock = Clock()


def ticks_us() -> int:
    clock.pass_us(_READING_US)
    return clock.us


def ticks_ms() -> int:
    return clock.ms


def ticks_diff(later: int, earlier: int) -> int:
    difference = (later - earlier) & _MASK
    return difference if difference < _WRAP else difference - _MASK - 1


def sleep_ms(ms: int) -> None:
    hang_ms, clock.hang_ms = clock.hang_ms, 0
    clock.wait_us(1000 * (ms + hang_ms))
