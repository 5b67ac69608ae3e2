"""machine.Counter and machine.Encoder, after modules/machine.py of MicroPython 1.26."""

from .clock import clock
from .silicon import S3, pads

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .pin import Pin
    from .silicon import Pad

_UNITS = 4 if S3 else 8

units: "dict[int, _Unit]" = {}
edges: "list[tuple[int, int, int]]" = []  # to come in this interval: the time, the pin, its level


class _Unit:
    def __init__(self, id: int, pins: "list[Pin]", filter_ns: int) -> None:
        if not 0 <= id < _UNITS:
            raise ValueError("invalid id")
        if filter_ns * 80 // 1000 > 1023:
            raise ValueError("invalid filter")
        self.pads, self.count = [pin.pad for pin in pins], 0
        for pad in self.pads:
            pad.pulled_down = False  # ESP-IDF turns the pull-up on
        units[id] = self

    def value(self) -> int:
        clock.settle()
        return self.count

    def edge(self, pad: "Pad") -> None:
        raise NotImplementedError


class Counter(_Unit):
    RISING, FALLING = 1, 2

    def __init__(self, id: int, src: "Pin", *, edge: int = 1, filter_ns: int = 0) -> None:
        super().__init__(id, [src], filter_ns)
        self._edge = edge

    def edge(self, pad: "Pad") -> None:
        self.count += bool(self._edge & (Counter.RISING if pad.level() else Counter.FALLING))


class Encoder(_Unit):
    def __init__(self, id: int, a: "Pin", b: "Pin", *, phases: int, filter_ns: int = 0) -> None:
        if phases != 4:
            raise NotImplementedError("only four phases are modelled")
        super().__init__(id, [a, b], filter_ns)

    def edge(self, pad: "Pad") -> None:
        a, b = self.pads
        self.count += 1 if (a.level() != b.level()) == (pad is a) else -1


def _run(_: int) -> None:
    while edges and edges[0][0] <= clock.into_us:
        _, number, energised = edges.pop(0)
        pad = pads[number]
        before, pad.energised = pad.level(), bool(energised)
        for unit in units.values():
            if pad in unit.pads and pad.level() != before:
                unit.edge(pad)


clock.on_step.append(_run)
