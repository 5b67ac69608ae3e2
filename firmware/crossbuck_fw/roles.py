"""Builds the unit that the settings ask for, importing only what it uses."""

from .faults import UNCALIBRATED
from .unit import IdleUnit, Unit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .frame import Board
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
    return (
        Unit(settings, calibration, board)
        if calibration
        else IdleUnit(settings, board, UNCALIBRATED)
    )


def _lineside_unit(settings: "Settings", board: "Board") -> IdleUnit:
    from .lineside_unit import LinesideUnit

    unit = LinesideUnit(settings, board)
    if settings.role in ("head", "evaluator"):
        from .counting import Counting, Head

        kind = Head if settings.role == "head" else Counting
        unit.features.append(kind(settings, board, unit.link))
    return unit
