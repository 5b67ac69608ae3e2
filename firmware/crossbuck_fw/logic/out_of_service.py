"""Takes the approaches out of service for a set time. The island still warns."""

from ..faults import OUT_OF_SERVICE
from ..frame import frames
from ..permit import Permit
from ..wiring import MAINTENANCE

LONGEST_HOURS = 23


class OutOfService:
    """It takes a console command and the maintenance input together, and is never stored."""

    def __init__(self) -> None:
        self.frames_left = 0
        self.faults = 0
        self.bypass = Permit()

    def begin(self, hours: int) -> None:
        self.frames_left = frames(hours * 3600)

    def update(self, inputs: int, token: int) -> None:
        self.frames_left = max(0, self.frames_left - 1) if inputs & MAINTENANCE else 0
        self.faults = OUT_OF_SERVICE if self.frames_left else 0
        self.bypass.decide(token, self.frames_left > 0)
