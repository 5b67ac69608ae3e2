"""Watches the unit from outside, by its outputs and its report, and tells the history."""

from ..faults import ERRATIC_SHUNTING, OUT_OF_SERVICE, SHORT_WARNING, names
from ..frame import FRAMES_A_SECOND
from ..unit import Unit
from ..wiring import ISLAND_CLEAR, MAINTENANCE, ROAD_CLEAR
from .history import UNKNOWN
from .report import mph, reported

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .controller import Controller

_NOT_SEEN = (UNKNOWN, UNKNOWN)


class Witness:
    def __init__(self, controller: "Controller") -> None:
        self._controller = controller
        self._faults = self._maintenance = self._alarms = 0
        latched = controller.history.latched()
        for alarm in (SHORT_WARNING, ERRATIC_SHUNTING):
            if names(alarm)[0] in latched:
                self._alarms |= alarm

    def start(self) -> None:
        """A unit starts with the alarms that the last had latched. Its outputs are down, and that
        is no train's doing."""
        unit = self._controller.unit
        # What a rig's trains do says nothing of the track.
        self._caution = (
            unit.caution if isinstance(unit, Unit) and not self._controller.rig else None
        )
        if self._caution:
            self._caution.faults = self._alarms
        self._outputs = self._warned_frames = 0
        self._explained = True  # this warning: by the start, or by an arrival
        self._detection = _NOT_SEEN  # the train's speed and EZ when the warning began
        self._speed: int | None = None

    def watch(self) -> None:
        """Call once a frame."""
        unit = self._controller.unit
        if self._caution:
            self.keep_alarms(self._caution.faults)
        self._watch_faults(unit.faults)
        for feature in unit.features:
            for event in feature.events():
                self._controller.history.event(event)
        if not unit.outputs & ROAD_CLEAR:
            self._watch_warning(unit.outputs)
        elif self._warned_frames:
            if not self._explained:
                seconds = self._warned_frames // FRAMES_A_SECOND
                self._controller.history.event("warning of %d s, and no train arrived" % seconds)
            self._warned_frames, self._explained, self._speed = 0, False, None
        self._outputs = unit.outputs

    def keep_alarms(self, alarms: int) -> None:
        if alarms != self._alarms:
            self._alarms = alarms
            self._controller.history.latch(names(alarms))

    def _watch_faults(self, faults: int) -> None:
        history = self._controller.history
        maintenance = self._controller.physical_inputs & MAINTENANCE
        if maintenance != self._maintenance:
            history.event("maintenance input " + ("closed" if maintenance else "opened"))
        if faults != self._faults:
            for name in names(faults & ~self._faults):
                history.event("fault " + name)
            for name in names(self._faults & ~faults):
                history.event("cleared " + name)
        self._faults, self._maintenance = faults, maintenance

    def _watch_warning(self, outputs: int) -> None:
        if outputs & ISLAND_CLEAR:
            ez, speed = reported(self._controller, "ez", "speed")
            self._speed = max(0, speed) if ez >= 0 else None
            if self._outputs & ROAD_CLEAR:
                seen = ez >= 0 and speed > 0
                self._detection = (mph(speed), str(ez // 10)) if seen else _NOT_SEEN
        elif self._outputs & ISLAND_CLEAR:
            ez, ex = reported(self._controller, "ez", "ex")
            # With no EZ, a predictor's island dropped because it cannot be measured.
            if ez >= 0 or self._controller.role == "conventional":
                self._arrival(ex)
        self._warned_frames += 1

    def _arrival(self, ex: int) -> None:
        source = "maintenance" if self._maintenance else "track"
        if self._faults & OUT_OF_SERVICE:
            source = "out-of-service"
        detection_mph, ez = self._detection if self._warned_frames else _NOT_SEEN
        self._controller.history.train(
            (
                "%.1f" % (self._warned_frames / FRAMES_A_SECOND),
                detection_mph,
                UNKNOWN if self._speed is None else mph(self._speed),
                ez,
                "%.1f" % (ex / 10) if ex else UNKNOWN,
                "rig" if self._controller.rig else source,
            )
        )
        # A second train under the same warning was not what started it.
        self._explained, self._detection = True, _NOT_SEEN
