"""Takes the far approach, the island and the leaky line out of a reading.

Together they are W = Z0/2 · ln((1 + a·Z) / (1 - b·Z)). W is what the rails would read with no
leakage: the series impedance out to the shunt, plus the shunt. Z0, a and b depend on the ballast,
so they are worked out at boot for a ladder of ballasts, and interpolated in the frame.
"""

from ..fixed import ONE, PI, Phasor, mul
from ..viper import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..sensing.calibration import Calibration
    from ..service.settings import Settings
    from .ladder import Ladder

RUNG = const(1 << 12)  # a place on the ladder is in these
_MOST_OHMS = 24 * ONE
_COLUMNS = const(8)


class Line:
    """For a shunt on the approach of length `near`, with the other one clear."""

    CONSTANT = ("_table",)

    def __init__(
        self,
        settings: "Settings",
        calibration: "Calibration",
        ladder: "Ladder",
        near: int,
        far: int,
    ) -> None:
        self._table = ladder.table(settings, calibration, near, far)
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
