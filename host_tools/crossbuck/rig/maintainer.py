"""Plays a scenario's maintainer: closes the maintenance input, and types its [[command]]s."""

from crossbuck.rig.records import Record
from crossbuck.site.scenario import Scenario
from crossbuck_fw.frame import FRAMES_A_SECOND, frames
from crossbuck_fw.service.lines import seal, unseal
from crossbuck_fw.wiring import MAINTENANCE

_TAG = "S"


class Maintainer:
    def __init__(self, scenario: Scenario, crossing: str) -> None:
        self._world, self._crossing = scenario.world, crossing
        self._attends = bool(scenario.world.faults_of("maintenance", crossing))
        self._lines: dict[int, bytes] = {}
        for command in scenario.commands:
            if command.crossing == crossing:
                frame = frames(command.at)
                self._lines[frame] = self._lines.get(frame, b"") + seal(_TAG, command.line)
        self._printed = b""

    def inputs(self, frame: int) -> int:
        there = self._attends and self._world.failed(
            "maintenance", self._crossing, frame / FRAMES_A_SECOND
        )
        return MAINTENANCE if there else 0

    def typed(self, frame: int) -> bytes:
        return self._lines.get(frame, b"")

    def answers(self, t: float, printed: bytes) -> list[Record]:
        """A `console` record for each command that has ended: "ok" or "refused"."""
        if not self._lines or not printed:
            return []
        *lines, self._printed = (self._printed + printed).split(b"\n")
        verdicts = [text for tag, text in filter(None, map(unseal, lines)) if tag == _TAG + "."]
        return [
            Record(t, self._crossing, "console", "ok" if text == "ok" else "refused")
            for text in verdicts
        ]
