"""Turns what a unit does, frame by frame, into the records of its signals' changes."""

import json
from collections.abc import Mapping
from dataclasses import dataclass

from crossbuck.rig.station import Report, Response
from crossbuck.site.scenario import Crossing
from crossbuck_fw import feature, wiring
from crossbuck_fw.logic.caution import LEAST_WARNING_S
from crossbuck_fw.service.report import (
    BIDAX_OUTPUT,
    CLEAR_TIMER,
    HEARS_QUIET,
    HEARS_TRAIN,
    RELEASE_TIMER,
    STICK,
)
from crossbuck_fw.tracking.evaluator import SECTION_NAMES
from crossbuck_fw.tracking.sections import DISTURBED, STATE_NAMES
from crossbuck_fw.wiring import DAX_CLEAR, ISLAND_CLEAR, PREEMPTION_CLEAR, ROAD_CLEAR

Value = bool | str | None
_FIRST_SIGNAL = Report._fields.index("dax")  # the fields before it are measurements
_CIRCUIT_SIGNALS = {
    "track:west": feature.WEST_OCCUPIED,
    "track:east": feature.EAST_OCCUPIED,
    "stick:west": feature.WEST_STICK,
    "stick:east": feature.EAST_STICK,
}
# Each is on while any of these outputs has no wave.
_DEVICES = {
    "lamps": wiring.LEFT_LAMP_DARK | wiring.RIGHT_LAMP_DARK,
    "bell": wiring.BELL_QUIET,
    "gate": wiring.GATE_UP,
}


@dataclass(frozen=True)
class Record:
    t: float
    crossing: str
    signal: str
    value: Value
    warning_s: float | None = None  # of an arrival

    def json(self) -> str:
        return json.dumps(
            {k: v for k, v in vars(self).items() if k != "warning_s" or v is not None}
        )

    @property
    def unsafe(self) -> bool:
        """An activation failure, as 49 CFR 234.5 has it."""
        if self.signal == "unprotected":
            return bool(self.value)
        return self.warning_s is not None and self.warning_s < LEAST_WARNING_S


class Recorder:
    def __init__(self, crossing: Crossing) -> None:
        self._crossing = crossing
        self._values: dict[str, Value] = {"unprotected": False}
        self._others: dict[str, Value] = {}
        self._seen: tuple[int, ...] = ()
        self.warning_since: float | None = None

    def changes(self, t: float, response: Response, train_on_island: bool = False) -> list[Record]:
        report = response.report
        seen = (response.relays, report.faults, *report[_FIRST_SIGNAL:], train_on_island)
        if seen == self._seen:
            return []
        self._seen = seen
        warning = not response.relays & ROAD_CLEAR
        self.warning_since = (
            None if not warning else t if self.warning_since is None else self.warning_since
        )
        values: dict[str, Value] = {
            "warning": warning,
            "island": not response.relays & ISLAND_CLEAR,
            "fault": report.fault,
            **self._corridor_signals(response),
            **self._feature_signals(response),
            "unprotected": train_on_island and not warning,
        }
        changed = [
            Record(t, self._crossing.name, *item)
            for item in values.items()
            if self._values.get(item[0], ...) != item[1]
        ]
        self._values = values
        return changed

    def others(self, t: float, values: Mapping[str, Value]) -> list[Record]:
        """The changes of signals that are not the unit's own."""
        changed = [item for item in values.items() if self._others.get(item[0], ...) != item[1]]
        self._others |= changed
        return [Record(t, self._crossing.name, *item) for item in changed]

    def _feature_signals(self, response: Response) -> dict[str, Value]:
        settings, report = self._crossing.settings, response.report
        values: dict[str, Value] = {}
        for place, name in enumerate(SECTION_NAMES) if settings.axle_counters else ():
            state = report.axles >> 2 * place & 3 if report.frame else DISTURBED
            values[f"axles:{name}"] = STATE_NAMES[state] if state else None
        if settings.role == "conventional" or settings.fallback:
            values |= {name: bool(report.road & bit) for name, bit in _CIRCUIT_SIGNALS.items()}
        if settings.fallback:
            values["fallback"] = bool(report.road & feature.FALLBACK)
        if settings.road_devices:
            values |= {name: ~response.relays & bits != 0 for name, bits in _DEVICES.items()}
            values["gate-down"] = bool(report.road & feature.GATE_IS_DOWN)
        if settings.protected_output:
            values["protected"] = bool(response.relays & wiring.PROTECTED)
        return values

    def _corridor_signals(self, response: Response) -> dict[str, Value]:
        settings, bits = self._crossing.settings, response.report.bidax
        values: dict[str, Value] = {}
        if settings.advance_preemption:
            values["preemption"] = not response.relays & PREEMPTION_CLEAR
        for place, dax in enumerate(settings.downstream()):
            at_its_pin = not response.relays & DAX_CLEAR << dax.slot
            values[f"dax:{dax.name}"] = (
                bool(response.report.dax >> place & 1) if dax.address else at_its_pin
            )
        if settings.bidax == "off":
            return values
        values["stick"] = bool(bits & STICK)
        if settings.bidax == "pso":
            values["code"] = "C" if bits & BIDAX_OUTPUT else "A"
            values["hears"] = "C" if bits & HEARS_TRAIN else "A" if bits & HEARS_QUIET else None
        else:
            values["bidax-output"] = bool(bits & BIDAX_OUTPUT)
            values["bidax-input"] = bool(bits & HEARS_TRAIN)
        return values | {
            "clear-timer": bool(bits & CLEAR_TIMER),
            "release-timer": bool(bits & RELEASE_TIMER),
        }

    def arrival(self, t: float, train: str) -> Record:
        warning_s = 0.0 if self.warning_since is None else t - self.warning_since
        return Record(round(t, 2), self._crossing.name, "arrival", train, round(warning_s, 2))
