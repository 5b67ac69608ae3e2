"""Takes the far approach, the island and the leaky line out of a reading.

Together they are W = Z0/2 · ln((1 + a·Z) / (1 - b·Z)). W is what the rails would read with no
leakage: the series impedance out to the shunt, plus the shunt. Z0, a and b depend on the ballast,
so they are worked out at boot for a ladder of ballasts, and interpolated in the frame.
"""

import math
from array import array

from ..fixed import ONE, PI, Phasor, from_float, mul
from ..sensing.rails import Rails
from ..viper import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..sensing.calibration import Calibration
    from ..service.settings import Settings

RUNG = const(1 << 12)  # a place on the ladder is in these; each rung is wetter by _RATIO
_RATIO = 1.15
_DRIEST = 300
# Table 2's longest approaches have |γ|·length of about 2. Much past that, a train at the
# termination cannot be seen.
_MOST_LOSS = 2.35
_MOST_OHMS = 24 * ONE
_COLUMNS = const(8)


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


class Line:
    """For a shunt on the approach of length `near`, with the other one clear."""

    CONSTANT = ("_table",)

    def __init__(
        self, settings: "Settings", calibration: "Calibration", ladder: Ladder, near: int, far: int
    ) -> None:
        self._table = array("i")
        for ballast in ladder.ballasts + ladder.ballasts[-1:]:
            row = _constants(settings, calibration, ballast, near, far)
            self._table.extend(array("i", [from_float(value) for value in row]))
        # All the resistance that weather can add to a clear W, from the driest to the wettest.
        self.weather_ohms = min(
            _MOST_OHMS, sum([self._table[k] for k in range(6, len(self._table), _COLUMNS)])
        )
        self._a, self._b, self._half_z0, self._work = Phasor(), Phasor(), Phasor(), Phasor()
        self.wetting = 0  # ohms that a rung's wetter ballast adds to a clear W's resistance
        self.magnification = 0  # of a small change in the reading into W, on a clear track
        self._row = self._share = 0
        self.select(ladder.calibrated)

    def select(self, place: int) -> None:
        self._row, self._share = place // RUNG * _COLUMNS, place % RUNG * (ONE // RUNG)
        self._a.set(self._column(0), self._column(1))
        self._b.set(self._column(2), self._column(3))
        self._half_z0.set(self._column(4), self._column(5))
        self.wetting, self.magnification = self._column(6), self._column(7)

    def remove(self, impedance: Phasor, w: Phasor) -> None:
        work = self._work
        w.product(self._a, impedance)
        w.re += ONE
        w.take_log()
        work.product(self._b, impedance)
        work.set(ONE - work.re, -work.im)
        work.take_log()
        # The angle is twice the line's phase shift out to the shunt: never much below zero.
        w.set(w.re - work.re, (w.im - work.im + PI // 8) % (2 * PI) - PI // 8)
        w.product(w, self._half_z0)
        w.set(max(-_MOST_OHMS, min(_MOST_OHMS, w.re)), max(-_MOST_OHMS, min(_MOST_OHMS, w.im)))

    def _column(self, column: int) -> int:
        here = self._table[self._row + column]
        return here + mul(self._table[self._row + column + _COLUMNS] - here, self._share)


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
