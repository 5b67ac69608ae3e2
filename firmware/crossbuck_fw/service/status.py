"""The answer to `status`."""

from ..faults import names
from ..frame import FRAMES_A_SECOND
from ..logic.prediction import NEVER
from ..tracking.scale import FOOT, FT_S_PER_MPH
from ..unit import Unit
from ..wiring import ISLAND_CLEAR, MAINTENANCE, ROAD_CLEAR
from .report import report

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .controller import Controller


def status_lines(controller: "Controller") -> "list[str]":
    _, outputs, _, faults, ez, ex, distance, speed, _, arrival = report(controller)[:10]
    unit, settings = controller.unit, controller.settings
    mode = (
        "rig" if controller.rig else "in service" if isinstance(unit, Unit) else "not commissioned"
    )
    if isinstance(unit, Unit) and unit.out_of_service.frames_left:
        minutes = unit.out_of_service.frames_left // (60 * FRAMES_A_SECOND) + 1
        mode = "%s OUT OF SERVICE, %d min left" % (settings.name, minutes)
    rows = [
        ("crossing", settings.name),
        ("mode", mode),
        ("warning", "off" if outputs & ROAD_CLEAR else "ON"),
        ("island", "clear" if outputs & ISLAND_CLEAR else "OCCUPIED"),
        ("EZ", "%.0f" % (ez / 10) if ez >= 0 else "-"),
        ("EX", "%.1f ohm.kft" % (ex / 10) if ez >= 0 else "-"),
    ]
    if 0 <= ez < 970:
        way = "inbound" if speed > 0 else "outbound"
        train = "%d ft, %.0f mph %s" % (distance // FOOT, abs(speed) / FOOT / FT_S_PER_MPH, way)
        rows.append(
            (
                "train",
                train
                + (", arrives in %d s" % (arrival // FRAMES_A_SECOND) if arrival < NEVER else ""),
            )
        )
    rows += [
        ("faults", " ".join(names(faults)) or "none"),
        ("maintenance", "closed" if controller.physical_inputs & MAINTENANCE else "open"),
        ("check number", settings.check_number()),
        (
            "up",
            "%d s, after %s" % (controller.frames // FRAMES_A_SECOND, controller.board.reset_cause),
        ),
        ("worst frame", "%d us of 100000" % controller.worst_us),
    ]
    return ["%-14s%s" % (name + ":", value) for name, value in rows]
