"""The constants of line.py for a ladder of ballasts, worked out in floats when a unit starts."""

import math
from array import array

from ..fixed import from_float
from ..sensing.rails import Rails
from .line import RUNG

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..sensing.calibration import Calibration
    from ..service.settings import Settings

_RATIO = 1.15  # each rung is wetter by this
_DRIEST = 300
# Table 2's longest approaches have |γ|·length of about 2. Much past that, a train at the
# termination cannot be seen.
_MOST_LOSS = 2.35


class Ladder:
    """Ballasts from dry to the wettest that the approach can bear, with the calibrated one on a rung."""

    def __init__(self, settings: "Settings", calibration: "Calibration") -> None:
        rails = Rails(settings.frequency, calibration.resistance, calibration.inductance, 1)
        longer = max(settings.approach_west, settings.approach_east)
        wettest = max(0.7, (abs(rails.gamma) * longer / _MOST_LOSS) ** 2)
        drier = max(1, math.ceil(math.log(_DRIEST / calibration.ballast) / math.log(_RATIO)))
        wetter = max(0, math.ceil(math.log(calibration.ballast / wettest) / math.log(_RATIO)))
        self.ballasts = [calibration.ballast * _RATIO**-k for k in range(-drier, wetter + 1)]
        self.calibrated = drier * RUNG
        self.wettest = (drier + wetter) * RUNG

    def table(
        self, settings: "Settings", calibration: "Calibration", near: int, far: int
    ) -> "array[int]":
        """A row for each rung, and the last again."""
        table = array("i")
        for ballast in self.ballasts + self.ballasts[-1:]:
            row = _constants(settings, calibration, ballast, near, far)
            table.extend(array("i", [from_float(value) for value in row]))
        return table


def _constants(
    settings: "Settings", calibration: "Calibration", ballast: float, near: int, far: int
) -> "list[float]":
    clear = []
    for wetter in (1.05, 1):
        rails = Rails(
            settings.frequency, calibration.resistance, calibration.inductance, ballast / wetter
        )
        p, q = rails.island(settings.island, rails.approach(far, calibration.termination))
        clear.append(1 / (p * rails.approach(near, calibration.termination) + q))
    a, b, half_z0 = p / rails.z0 - q, p / rails.z0 + q, rails.z0 / 2
    slope = half_z0 * (a / (1 + a * clear[1]) + b / (1 - b * clear[1]))
    wetting = slope * (clear[0] - clear[1]) * math.log(_RATIO) / math.log(1.05)
    return [a.real, a.imag, b.real, b.imag, half_z0.real, half_z0.imag, abs(wetting), abs(slope)]
