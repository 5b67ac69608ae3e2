"""Turns the carrier's impedance into the distance of the nearest shunt on one approach.

With the line removed (line.py), the shunt S is still in parallel with q, the rest of the approach
and its termination. So W is below its clear value by D = q² / (S + q), which gives
q = (D + sqrt(D² + 4·D·S)) / 2. The reactance of q is the distance from the termination.
Resistance, of the shunt or of a bad bond, drops out.
"""

import math

from ..fixed import ONE, Phasor, div, from_float, mul
from ..sensing.calibration import TEST_SHUNT_OHMS
from .scale import FOOT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..sensing.calibration import Calibration
    from ..service.settings import Settings
    from .line import Line

USUAL_SHUNT = from_float(TEST_SHUNT_OHMS)
_BEST_SHUNT = ONE // 500
_POOR_SHUNT = ONE // 10
_POOREST_SHUNT = ONE * 7 // 10
_SLACK = ONE // 100  # ohms of model error, allowed in each test below
_NOISE = ONE // 2000  # ohms: more than a reading changes by in a frame, with nothing moving
_FASTEST_FT_A_FRAME = 29  # 150 mph, and a third more for the line model's error


class Locator:
    def __init__(self, settings: "Settings", calibration: "Calibration", line: "Line") -> None:
        self.line = line
        reactance = 2 * math.pi * settings.frequency * calibration.inductance / 1000  # of 1000 ft
        self._feet_per_ohm = from_float(1000 * FOOT / ONE / reactance)
        self.resistance_ratio = from_float(calibration.resistance / reactance)
        self.doubt_ratio = from_float(calibration.doubt / reactance)
        self._phase_tolerance = from_float(math.radians(settings.phase_tolerance))
        ohms_per_ft = (calibration.resistance + reactance) / 1000
        self._largest_move = from_float(ohms_per_ft * _FASTEST_FT_A_FRAME) + _SLACK

        self.w, self.clear = Phasor(), Phasor()
        self._below, self._rest, self._work = Phasor(), Phasor(), Phasor()
        line.remove(
            Phasor(complex(calibration.clear_resistance, calibration.clear_reactance)), self.clear
        )
        self.w.set(self.clear.re, self.clear.im)
        self.calibrated_reactance = self.clear.im
        # Weather never adds much reactance, and a bad bond does.
        most = from_float(calibration.termination / 2) + 2 * _SLACK
        self._most_reactance = self.clear.im * 27 // 25 + most
        self.approach = max(FOOT, self.feet(self.clear.im))  # as calibrated
        self.end = self.approach  # where the termination seems to be in this weather

        self.distance = self.approach
        self.shunt = self.poorest = USUAL_SHUNT  # ohms: as found, and the most that was allowed
        self.spread = 0  # how much nearer the first axle may really be
        self.plausible = True  # some shunt, somewhere on the approach, would give this reading
        self.misfit = 0  # ohms of resistance that no shunt explains
        self.high = False  # it has more reactance than the whole approach
        self.stepped = False  # it changed faster than any train could change it
        self.drift = 0  # ohms a frame by which the weather has lately been moving W
        self.token = self._reactance = 0

    def feet(self, reactance: int) -> int:
        return mul(reactance, self._feet_per_ohm)

    def move_end(self, reactance: int) -> None:
        self.clear.im = reactance
        self.end = self.feet(reactance)

    def locate(self, impedance: Phasor, token: int) -> None:
        self.token = token
        w = self.w
        was_re, was_im = w.re, w.im
        self.line.remove(impedance, w)
        noise = mul(_NOISE, self.line.magnification)
        self.stepped = (
            abs(w.re - was_re) + abs(w.im - was_im) > self._largest_move + noise + 3 * self.drift
        )
        self.plausible = self._could_be_a_shunt(4 * noise)

        fallen = self.clear.im - w.im
        self.poorest = self._poorest_shunt(fallen)
        self._below.set(max(self.clear.re - w.re, -self.poorest), fallen)
        shunt = self.shunt = self._find_shunt(self.poorest)
        # An error of phase would turn resistance into distance; lean the way that shortens it.
        reactance = self._reactance - mul(w.re, self._phase_tolerance)
        self.distance = max(0, min(self.end, self.feet(reactance)))
        # A row of axles is a lossy line of its own, with up to as much reactance as resistance.
        # Only a shunt that reads as the standard one is taken to be a single axle.
        self.spread = self.feet(min(shunt, 3 * abs(shunt - USUAL_SHUNT)))
        # Uneven ballast or a bad bond moves the end, and bends the line's scale. A small move may
        # hide a large bend, on a long line. A bond, which alone moves it far outward, bends it most.
        moved = div(self.end - self.approach, self.approach)
        if moved:
            bent = max(moved * 3 // 2, -moved * 2 // 3, min(3 * abs(moved) - ONE // 32, ONE // 12))
            self.spread += mul(self.distance, bent)

    def _poorest_shunt(self, fallen: int) -> int:
        """Added resistance could be a poor shunt, or rain. It is believed to be a shunt only as far
        as the reactance has fallen too, and only where the ballast has little say."""
        out = max(0, min(ONE, div(self.w.im, self.clear.im)))
        weather = mul(mul(self.line.weather_ohms, out), mul(out, out))
        poorest = _POOR_SHUNT + div(_POOREST_SHUNT - _POOR_SHUNT, ONE + 16 * weather)
        return min(poorest, USUAL_SHUNT + 2 * max(0, fallen))

    def _find_shunt(self, poorest: int) -> int:
        """The resistance nearest the usual one that explains the reading, by the secant method.

        Near the termination it cannot be told from the rails' own, so it is moved only as far as
        the doubt about those cannot account for.
        """
        shunt, misfit = USUAL_SHUNT, self._misfit(USUAL_SHUNT)
        doubt = mul(max(0, self._reactance), self.doubt_ratio) + _SLACK // 4
        doubt += mul(_NOISE, self.line.magnification)
        if abs(misfit) <= doubt:
            return shunt
        allowed = doubt if misfit > 0 else -doubt
        change = misfit - allowed
        for _ in range(4):
            before, misfit_before = shunt, misfit
            shunt = max(_BEST_SHUNT, min(poorest, shunt + change))
            misfit = self._misfit(shunt)
            if abs(shunt - before) < _SLACK // 50:
                break
            slope = div(abs(misfit_before - misfit), abs(shunt - before))
            change = div(misfit - allowed, max(slope, ONE // 8))
        return shunt

    def _misfit(self, shunt: int) -> int:
        """Places a shunt of this resistance, and returns the resistance that is left unexplained."""
        below, rest = self._below, self._rest
        # Large values are scaled down by four, so that their square does not saturate.
        shift = 2 if abs(below.re) + abs(below.im) > 8 * ONE else 0
        self._work.set(below.re >> shift, below.im >> shift)
        rest.set((below.re + 4 * shunt) >> shift, below.im >> shift)
        rest.product(rest, self._work)
        rest.take_root()
        # q is mostly reactance, so noise must not flip its sign.
        if rest.re + (rest.im if below.im > 2 * USUAL_SHUNT else rest.im // 4) < 0:
            rest.set(-rest.re, -rest.im)
        rest.set((below.re + (rest.re << shift)) >> 1, (below.im + (rest.im << shift)) >> 1)
        self._reactance = self.clear.im - rest.im
        if rest.im < USUAL_SHUNT // 2:  # too near the termination to say
            return 0
        return self.clear.re - rest.re - mul(self._reactance, self.resistance_ratio)

    def _could_be_a_shunt(self, noise: int) -> bool:
        """An open rail adds a quarter turn of Z0 to W, which puts it far outside these bounds."""
        w, clear = self.w, self.clear
        reactance = max(0, min(clear.im, w.im))
        doubt = mul(reactance, self.doubt_ratio) + noise
        shunt = w.re - mul(reactance, self.resistance_ratio)
        self.misfit = max(0, max(-shunt, shunt - max(self.poorest, _POOR_SHUNT)) - doubt // 2)
        doubt += reactance // 10 + 10 * _SLACK
        # A train just outside a resistive termination trades some of that resistance for reactance.
        traded = max(0, min(2 * (clear.re - w.re), 25 * _SLACK))
        self.high = w.im > self._most_reactance + traded + noise
        return -doubt < shunt < _POOREST_SHUNT + doubt and w.im > -20 * _SLACK and not self.high
