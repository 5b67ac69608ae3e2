"""The module `machine`. The watchdog is after machine_wdt.c, and the RTC after machine_rtc.c."""

from .clock import clock
from .i2s import I2S
from .pcnt import Counter, Encoder
from .pin import Pin
from .silicon import mem32
from .uart import UART

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

__all__ = ["I2S", "UART", "Counter", "Encoder", "Pin", "mem32"]

PWRON_RESET, HARD_RESET, WDT_RESET = 1, 2, 3


class State:
    cause = PWRON_RESET
    rtc_memory = b""
    watchdog_us = watchdog_left_us = 0
    restart: "Callable[[int], None]"


state = State()


def reset() -> None:
    state.restart(HARD_RESET)


def reset_cause() -> int:
    return state.cause


def freq(hz: int) -> None:
    if hz not in (20_000_000, 40_000_000, 80_000_000, 160_000_000, 240_000_000):
        raise ValueError("frequency must be 20MHz, 40MHz, 80Mhz, 160MHz or 240MHz")


class RTC:
    def memory(self, data: "bytes | None" = None) -> bytes:
        if data is not None:
            if len(data) > 2048:
                raise ValueError("buffer too long")
            state.rtc_memory = data
        return state.rtc_memory


class WDT:
    def __init__(self, id: int = 0, timeout: int = 5000) -> None:
        if id or timeout <= 0:
            raise ValueError("WDT timeout too short")
        state.watchdog_us = 1000 * timeout
        self.feed()

    def feed(self) -> None:
        state.watchdog_left_us = state.watchdog_us


def _count_down(us: int) -> None:
    if state.watchdog_us:
        state.watchdog_left_us -= us
        if state.watchdog_left_us < 0:
            state.restart(WDT_RESET)


clock.on_step.append(_count_down)
