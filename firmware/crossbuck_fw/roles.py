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
    return (
        Unit(settings, calibration, board)
        if calibration
        else IdleUnit(settings, board, UNCALIBRATED)
    )
