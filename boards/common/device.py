"""What every real board does alike: the lease and its watchdog, the links, and the frame's clock."""

from time import ticks_diff, ticks_us

from crossbuck_fw.frame import Board

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Protocol

    from _mpy_shed.time_mp import _TicksUs
    from machine import WDT

    from .link import Link

    class Leased(Protocol):
        def renew(self, outputs: int) -> None: ...

        def isolate(self) -> None: ...


class Device(Board):
    _waves: "Leased"
    _watchdog: "WDT | None"
    _links: "list[Link | None]"
    _began_us: "_TicksUs"

    def busy_us(self) -> int:
        return ticks_diff(ticks_us(), self._began_us)

    def renew(self, outputs: int) -> None:
        self._waves.renew(outputs)
        if self._watchdog:
            self._watchdog.feed()

    def isolate(self) -> None:
        self._waves.isolate()

    def receive(self, port: int, into: bytearray) -> int:
        link = self._links[port]
        return link.receive(into) if link else 0

    def send(self, port: int, data: bytearray) -> None:
        link = self._links[port]
        if link:
            link.send(data)
