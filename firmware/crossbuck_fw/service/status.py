"""The answer to `status`."""

from ..faults import names
from ..frame import FRAMES_A_SECOND
from ..logic.prediction import NEVER
from ..tracking.scale import FOOT
from ..unit import Unit
from ..wiring import ISLAND_CLEAR, MAINTENANCE, ROAD_CLEAR
from .report import mph, reported

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .controller import Controller

VACANT_EZ = 970  # in tenths; beyond this, a clear track's noise would show as a train
_NO_ROAD = ("warning", "island", "EZ", "EX", "train")
_NOT_FOR = {"crossing": (), "conventional": _NO_ROAD[2:]}  # the rows that a role has no use for


def train_text(ez: int, distance: int, speed: int, arrival: int) -> str:
    """From the report's fields of those names."""
    if ez < 0:
        return "unknown"
    if ez >= VACANT_EZ and arrival >= NEVER:
        return "none"
    way = "inbound" if speed > 0 else "outbound"
    motion = "standing" if mph(speed) == "0" else "%s mph %s" % (mph(speed), way)
    due = ", arrives in %d s" % (arrival // FRAMES_A_SECOND) if arrival < NEVER else ""
    return "%d ft, %s%s" % (distance // FOOT, motion, due)


def _mode(controller: "Controller") -> str:
    unit = controller.unit
    modes = ["RIG, not watching the track"] if controller.rig else []
    if controller.needs_reboot:
        modes.append("waiting for a reboot")
    elif not controller.commissioned():
        modes.append("not commissioned")
    elif not isinstance(unit, Unit):
        modes += ["stopped by a fault"] if unit.faults else []
    elif unit.out_of_service.frames_left:
        minutes = (unit.out_of_service.frames_left - 1) // (60 * FRAMES_A_SECOND) + 1
        modes.append("%s OUT OF SERVICE, %d min left" % (controller.name, minutes))
    return "; ".join(modes) or "in service"


def status_lines(controller: "Controller", staged: int) -> "list[str]":
    outputs, faults, ez, ex, distance, speed, arrival = reported(
        controller, "outputs", "faults", "ez", "ex", "distance", "speed", "arrival"
    )
    clock, worst = controller.history.clock, (controller.worst_us, controller.worst_with_service_us)
    rows = (
        ("crossing", controller.name),
        ("mode", _mode(controller)),
        ("warning", "off" if outputs & ROAD_CLEAR else "ON"),
        ("island", "clear" if outputs & ISLAND_CLEAR else "OCCUPIED"),
        ("EZ", "%.0f" % (ez / 10) if ez >= 0 else "-"),
        ("EX", "%.1f ohm.kft" % (ex / 10) if ez >= 0 else "-"),
        ("train", train_text(ez, distance, speed, arrival)),
        ("faults", " ".join(names(faults)) or "none"),
        ("maintenance", "closed" if controller.physical_inputs & MAINTENANCE else "open"),
        ("check number", controller.check_number),
        ("staged", str(staged or "none")),
        ("clock", clock.text() or "not set"),
        ("up", "%d s, after %s" % (clock.uptime_s(), controller.board.reset_cause)),
        ("worst frame", "%d us of 100000; %d us with the service after it" % worst),
    )
    unit = controller.unit
    left_out = _NOT_FOR.get(controller.role, _NO_ROAD)
    kept = [row for row in rows if row[0] not in left_out]
    more = [row for feature in unit.features for row in feature.status()]
    if isinstance(unit, Unit) and unit.neighbours:
        from .corridor_status import corridor_rows

        more += corridor_rows(unit.neighbours, unit.link)
    return ["%-13s %s" % (name + ":", value) for name, value in kept + more]
