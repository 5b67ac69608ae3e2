"""Builds the unit that the settings ask for, importing only what it uses."""

from .faults import UNCALIBRATED
from .unit import IdleUnit, Unit
from .wiring import ISLAND_CLEAR, ROAD_CLEAR

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .frame import Board
    from .lineside_unit import LinesideUnit
    from .sensing.calibration import Calibration
    from .service.settings import Settings


def build_unit(
    settings: "Settings", calibration: "Calibration | None", board: "Board", faults: int
) -> "Unit | IdleUnit":
    """With any of `faults`, it gives no output a wave."""
    if faults:
        return IdleUnit(settings, board, faults)
    if settings.role == "switch":
        from .switch_unit import SwitchUnit

        return SwitchUnit(settings, board)
    if settings.role != "crossing":
        return _lineside_unit(settings, board)
    if not calibration:
        return IdleUnit(settings, board, UNCALIBRATED)
    unit = Unit(settings, calibration, board)
    _fit_the_road(settings, unit)
    return unit


def _lineside_unit(settings: "Settings", board: "Board") -> IdleUnit:
    from .lineside_unit import LinesideUnit

    unit = LinesideUnit(settings, board)
    if settings.role in ("head", "evaluator"):
        from .counting import Counting, Head

        feature = (Head if settings.role == "head" else Counting)(settings, board, unit.link)
        unit.features.append(feature)
        unit.chain.require(feature.counted)
    elif settings.role == "overlay":
        from .overlay import Overlay

        unit.features.append(Overlay(settings, unit))
    elif settings.role == "cab":
        from .cab import Cab

        unit.features.append(Cab(settings, unit))
    else:
        from .conventional import Conventional

        conventional = Conventional(settings, board)
        unit.features.append(conventional)
        unit.chain.add(ISLAND_CLEAR, [conventional.sticks.overlap_clear])
        for row in conventional.sticks.rows():
            unit.chain.add(ROAD_CLEAR, row)
        _fit_the_road(settings, unit)
    return unit


def _fit_the_road(settings: "Settings", unit: "Unit | LinesideUnit") -> None:
    if settings.road_devices:
        from .road_devices import RoadDevices

        unit.features.append(RoadDevices(settings, unit))
    if settings.protected_output:
        from .protection import Protection

        unit.features.append(Protection(unit))
