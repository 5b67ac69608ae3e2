"""One frame's messages between the host and a desktop unit, and the unit's side of them.

Both messages are a list of parts. The same bytes serve a unit in the host's own process and one
in a MicroPython process behind a pipe, so the two cannot drift apart.

Stimulus: inputs and faults; readings or nothing; samples or nothing; console bytes; each UART's; and
perhaps the wheel sensors' changes, each as a time and levels.
Response: the report; console bytes; each UART's.
"""

import struct
from array import array

from crossbuck_fw.faults import SAMPLES_LOST
from crossbuck_fw.service.controller import Controller
from crossbuck_fw.service.report import report

from .driver import DesktopBoard

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from crossbuck_fw.frame import Kernel
    from crossbuck_fw.vital.seal import Seal


def words(values: "Sequence[int]") -> bytes:
    return struct.pack("<%di" % len(values), *values)


def unwords(data: bytes) -> "tuple[int, ...]":
    return struct.unpack("<%di" % (len(data) // 4), data)


def pack(parts: "Sequence[bytes]") -> bytes:
    return words([len(parts)] + [len(part) for part in parts]) + b"".join(parts)


def unpack(read: "Callable[[int], bytes]") -> "list[bytes]":
    """Empty when the other end has closed."""
    count = unwords(read(4))
    return [read(size) if size else b"" for size in unwords(read(4 * count[0]))] if count else []


class DesktopUnit:
    def __init__(
        self,
        folder: str,
        front_end: "list[float]",
        kernel: "Kernel | None" = None,
        seal: "type[Seal] | None" = None,
    ):
        self._folder, self._front_end, self._kernel, self._seal = folder, front_end, kernel, seal
        self._boot("power-on")

    def _boot(self, cause: str) -> None:
        self.board = DesktopBoard(self._folder, cause, self._front_end)
        self.board.kernel, self.board.seal = self._kernel, self._seal
        self.controller = Controller(self.board)

    def exchange(self, stimulus: "Sequence[bytes]") -> "list[bytes]":
        flags, readings, samples, typed = stimulus[:4]
        board, frame = self.board, self.board.frame
        frame.inputs, frame.faults = unwords(flags)
        frame.fed = bool(readings)
        if readings:
            values = unwords(readings)
            frame.carrier.fill(values, 0)
            frame.island.fill(values, 3)
            if values[6:]:
                frame.second.fill(values, 6)
        elif len(samples) >= 2 * (len(frame.samples) + len(frame.second_samples)):
            split = 2 * len(frame.samples)  # the second receiver's follow the first's
            frame.samples = array("H", samples[:split])
            if frame.second_samples:
                frame.second_samples = array("H", samples[split:])
        else:
            frame.faults |= SAMPLES_LOST
        board.typed += typed
        board.pass_link(0, stimulus[4])
        board.pass_link(1, stimulus[5])
        board.pass_wheels(unwords(stimulus[6]) if stimulus[6:] else ())
        self.controller.tick()
        response = [
            words(report(self.controller)),
            board.printed,
            board.take_sent(0),
            board.take_sent(1),
        ]
        board.printed = b""
        if board.rebooted:
            self._boot("reboot")
        return response
