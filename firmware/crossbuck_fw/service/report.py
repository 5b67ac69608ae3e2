"""What a unit tells the host about each frame, as a row of integers."""

from ..logic.prediction import NEVER, frames_to_arrival
from ..unit import Unit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .controller import Controller

# New fields go at the end. Distance, speed and acceleration are in the scale of tracking/scale.py.
FIELDS = (
    "frame",  # counted from boot; in rig mode, the number of measurements used
    "outputs",  # renewed in this frame
    "waves",  # read back from the pins
    "faults",
    "ez",  # in tenths; -1 while there is none
    "ex",  # ballast, in tenths of an ohm·kft
    "distance",
    "speed",
    "acceleration",
    "arrival",  # frames until the train arrives
)


def report(controller: "Controller") -> "list[int]":
    unit = controller.unit
    row = [
        controller.rig.used if controller.rig else controller.frames,
        unit.outputs,
        controller.board.frame.waves,
        unit.faults,
    ]
    if not isinstance(unit, Unit) or not unit.meter.believed.granted:
        return row + [-1, 0, 0, 0, 0, NEVER]
    tracker, train = unit.tracker, unit.tracker.train()
    row += [
        tracker.ez(),
        tracker.weather.ballast(),
        train.distance,
        train.speed,
        train.acceleration,
    ]
    moving = tracker.closing or train is tracker.main.carried
    return row + [frames_to_arrival(train.distance, train.speed) if moving else NEVER]
