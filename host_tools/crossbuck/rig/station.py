"""A station is one unit, on some target, in its surroundings."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

from crossbuck_fw import faults
from crossbuck_fw.logic.prediction import NEVER

Link = tuple[bytes, bytes]  # one frame's bytes on each UART
SILENT: Link = (b"", b"")


class Report(NamedTuple):
    """The firmware's report; crossbuck_fw.service.report says what each field is."""

    frame: int = 0
    outputs: int = 0
    waves: int = 0
    faults: int = 0
    ez: int = -1
    ex: int = 0
    distance: int = 0
    speed: int = 0
    acceleration: int = 0
    arrival: int = NEVER
    dax: int = -1
    bidax: int = 0
    axles: int = 0
    road: int = 0
    message: int = 0

    @property
    def fault(self) -> str | None:
        return faults.names(self.faults & -self.faults)[0] if self.faults else None


@dataclass(frozen=True)
class Response:
    report: Report
    relays: int  # the outputs whose relays are up, as seen from outside the unit
    printed: bytes = b""
    sent: Link = SILENT


UNPOWERED = Response(Report(), 0)


class Station(ABC):
    @abstractmethod
    def step(
        self, frame: int, inputs: int = 0, typed: bytes = b"", received: Link = SILENT
    ) -> Response:
        """Runs the unit through the frame that ends at `frame` tenths of a second."""

    @abstractmethod
    def cut_power(self) -> None:
        """Stops the unit. Its next step, however much later, starts it from what it had stored."""

    @abstractmethod
    def close(self) -> None: ...
