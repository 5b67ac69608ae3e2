"""What a unit tells the host about each frame, as a row of integers."""

from ..logic.prediction import NEVER, frames_to_arrival
from ..unit import Unit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..tracking.tracker import Tracker
    from ..tracking.trail import Motion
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


def followed_train(tracker: "Tracker") -> "Motion":
    """The train to show: the carried one while it is the nearer, or the only one."""
    carried, live = tracker.carried, tracker.live
    nearer = carried.speed > 0 and carried.distance < live.distance
    return carried if tracker.carrying and (nearer or not tracker.seen) else live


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
    tracker, train = unit.tracker, followed_train(unit.tracker)
    ez = tracker.locator.distance * 1000 // tracker.approach
    row += [ez, tracker.locator.ballast, train.distance, train.speed, train.acceleration]
    moving = train.speed > tracker.trail.creep and train.distance < tracker.approach
    return row + [frames_to_arrival(train.distance, train.speed) if moving else NEVER]
