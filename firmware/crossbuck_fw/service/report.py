"""What a unit tells the host about each frame, as a row of integers."""

from ..logic.prediction import NEVER, frames_to_arrival
from ..tracking.scale import FOOT, FT_S_PER_MPH
from ..unit import Unit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..neighbours import Neighbours
    from ..tracking.tracker import Tracker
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
    "dax",  # a bit for each DAX in use, in order, that is asking its crossing to warn
    "bidax",  # the bits below
    "axles",  # two bits for each section, west first: 0 free, 1 occupied, 2 disturbed
    "road",  # the track circuits, their sticks and the gate, as bits of feature.py
    "message",  # that an overlay sends or a cab shows, from 1; 0 for none
)
_FEATURE_FIELDS = FIELDS[FIELDS.index("axles") :]
STICK, BIDAX_OUTPUT, CLEAR_TIMER, RELEASE_TIMER, HEARS_QUIET, HEARS_TRAIN = 1, 2, 4, 8, 16, 32


def report(controller: "Controller") -> "list[int]":
    words = [0] * len(_FEATURE_FIELDS)
    for feature in controller.unit.features:
        if feature.field:
            words[_FEATURE_FIELDS.index(feature.field)] |= feature.word()
    return _own(controller) + words


def reported(controller: "Controller", *fields: str) -> "list[int]":
    row = report(controller)
    return [row[FIELDS.index(field)] for field in fields]


def mph(speed: int) -> str:
    return "%.0f" % (abs(speed) / FOOT / FT_S_PER_MPH)


def _own(controller: "Controller") -> "list[int]":
    unit = controller.unit
    row = [
        controller.rig.used if controller.rig else controller.frames,
        unit.outputs,
        controller.board.frame.waves,
        unit.faults,
    ]
    if not isinstance(unit, Unit):
        return row + [-1, 0, 0, 0, 0, NEVER, -1, 0]
    row += _train(unit.tracker) if unit.meter.believed.granted else [-1, 0, 0, 0, 0, NEVER]
    return row + (_neighbours(unit.neighbours) if unit.neighbours else [0, 0])


def _neighbours(neighbours: "Neighbours") -> "list[int]":
    if not neighbours.bidax:
        return [neighbours.asking, 0]
    stick = neighbours.bidax.stick
    bits = (
        STICK * stick.is_set
        + BIDAX_OUTPUT * stick.output
        + HEARS_QUIET * neighbours.bidax.sight.partner
    )
    return [
        neighbours.asking,
        bits + CLEAR_TIMER * stick.clear_timer_runs + RELEASE_TIMER * stick.release_timer_runs,
    ]


def _train(tracker: "Tracker") -> "list[int]":
    train = tracker.train()
    row = [
        tracker.ez(),
        tracker.weather.ballast(),
        train.distance,
        train.speed,
        train.acceleration,
    ]
    moving = tracker.closing or train is tracker.main.carried
    return row + [frames_to_arrival(train.distance, train.speed) if moving else NEVER]
