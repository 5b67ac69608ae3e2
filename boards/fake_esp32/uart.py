"""machine.UART, after machine_uart.c."""

from .clock import clock

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .pin import Pin

_FIFO = 128
_SIGNAL = 17

uarts: "list[UART | None]" = [None, None, None]


class UART:
    def __init__(
        self, id: int, baudrate: int, *, tx: "Pin", rx: "Pin", txbuf: int, rxbuf: int, timeout: int
    ) -> None:
        if not 0 <= id < len(uarts):
            raise ValueError("UART(%d) does not exist" % id)
        if id == 0:
            raise ValueError("UART buffer size is fixed")
        if rxbuf <= _FIFO or 0 < txbuf <= _FIFO:
            raise OSError(-1, "ESP_FAIL")
        tx.give(_SIGNAL)
        self._id, self._rxbuf, self._an_interval = id, rxbuf, baudrate // 100
        self._received, self._taken = b"", 0
        self._queue, self._queued = bytearray(txbuf + _FIFO), 0
        uarts[id] = self

    def any(self) -> int:
        return len(self._received) - self._taken

    def readinto(self, into: bytearray, most: int) -> "int | None":
        count = min(self.any(), most, len(into))
        for k in range(count):
            into[k] = self._received[self._taken + k]
        self._taken += count
        return count or None

    def write(self, data: bytearray) -> int:
        if self._queued + len(data) > len(self._queue):  # the port waits for room
            clock.pass_us(100_000 * len(data) // self._an_interval)
            return len(data)
        for k in range(len(data)):
            self._queue[self._queued + k] = data[k]
        self._queued += len(data)
        return len(data)

    def txdone(self) -> bool:
        return not self._queued

    def deinit(self) -> None:
        uarts[self._id] = None

    def arrive(self, data: bytes) -> None:
        self._received, self._taken = (self._received[self._taken :] + data)[: self._rxbuf], 0

    def depart(self) -> bytes:
        count = min(self._queued, self._an_interval)
        sent = bytes(self._queue[:count])
        self._queue[:] = self._queue[count:] + bytes(count)
        self._queued -= count
        return sent
