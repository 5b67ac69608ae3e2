"""Turns the carrier's impedance into the distance of the nearest shunt.

1. Taking away the far approach and the island, and then the leaky line, are together
   W = Z0/2 · ln((1 + a·Z) / (1 - b·Z)). W is what the rails would read with no leakage:
   the series impedance out to the shunt, plus the shunt.
2. The shunt, S, is in parallel with q, the rest of the approach and its termination. So W is
   below its clear value by D = q² / (S + q), and q = (D + sqrt(D² + 4·D·S)) / 2.
3. The reactance of q gives the distance. Resistance, of the shunt or of a bad bond, drops out.

The unit cannot tell the sides apart, so it places a train on the longer approach. One that is
really on the shorter then seems to arrive sooner, never later.
"""

import math

from ..fixed import ONE, PI, Phasor, from_float, mul
from ..sensing.calibration import TEST_SHUNT_OHMS
from ..sensing.rails import Rails
from .scale import FOOT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..sensing.calibration import Calibration
    from ..service.settings import Settings

_USUAL_SHUNT = from_float(TEST_SHUNT_OHMS)
_BEST_SHUNT = ONE // 500
_POOREST_SHUNT = ONE * 7 // 10
_MOST_OHMS = 24 * ONE  # keeps D² in range
_SLACK = ONE // 100  # ohms of noise and model error, allowed in each test below
_FASTEST_FT_A_FRAME = 29  # 150 mph, and a third more for the line model's error


class Locator:
    def __init__(self, settings: "Settings", calibration: "Calibration") -> None:
        shorter = min(settings.approach_west, settings.approach_east)
        rails = Rails(
            settings.frequency, calibration.resistance, calibration.inductance, calibration.ballast
        )
        p, q = rails.island(settings.island, rails.approach(shorter, calibration.termination))
        self._a, self._b = Phasor(p / rails.z0 - q), Phasor(p / rails.z0 + q)
        self._half_z0 = Phasor(rails.z0 / 2)
        z = rails.ohms_per_ft
        self._feet_per_ohm = from_float(FOOT / ONE / z.imag)
        self._resistance_ratio = from_float(z.real / z.imag)
        self._doubt_ratio = from_float(calibration.doubt / 1000 / z.imag)
        self._phase_tolerance = from_float(math.radians(settings.phase_tolerance))
        self._largest_move = from_float((z.real + z.imag) * _FASTEST_FT_A_FRAME) + _SLACK

        self.line = Phasor()  # W
        self._below, self._rest, self._work = Phasor(), Phasor(), Phasor()
        self._remove_line(
            Phasor(complex(calibration.clear_resistance, calibration.clear_reactance))
        )
        self.clear = Phasor(self.line.as_complex())
        self.approach = max(FOOT, mul(self.clear.im, self._feet_per_ohm))

        self.ballast = round(10 * calibration.ballast)  # EX, in tenths of an ohm·kft
        self.distance = self.approach
        self.plausible = True  # some shunt, somewhere on the approach, would give this reading
        self.stepped = False  # it changed faster than any train could change it

    def locate(self, impedance: Phasor) -> None:
        line = self.line
        was_re, was_im = line.re, line.im
        self._remove_line(impedance)
        self.stepped = abs(line.re - was_re) + abs(line.im - was_im) > self._largest_move
        self.plausible = self._could_be_a_shunt()

        # Near the termination a shunt's resistance cannot be told from the rails', so it is taken
        # as the usual one, and moved only as far as the doubt about the rails cannot explain.
        self._below.set(self.clear.re - line.re, self.clear.im - line.im)
        shunt = _USUAL_SHUNT
        for _ in range(3):
            reactance = self._reactance_to(shunt)
            found = shunt + self.clear.re - self._rest.re - mul(reactance, self._resistance_ratio)
            doubt = mul(max(0, reactance), self._doubt_ratio) + _SLACK
            better = max(found - doubt, min(found + doubt, _USUAL_SHUNT))
            better = max(_BEST_SHUNT, min(_POOREST_SHUNT, better))
            if better == shunt:
                break
            shunt = better

        # An error of phase would turn resistance into distance; lean the way that shortens it.
        reactance -= mul(line.re, self._phase_tolerance)
        self.distance = max(0, min(self.approach, mul(reactance, self._feet_per_ohm)))

    def _remove_line(self, impedance: Phasor) -> None:
        line, work = self.line, self._work
        line.product(self._a, impedance)
        line.re += ONE
        line.take_log()
        work.product(self._b, impedance)
        work.set(ONE - work.re, -work.im)
        work.take_log()
        # The angle is twice the line's phase shift out to the shunt: never much below zero.
        line.set(line.re - work.re, (line.im - work.im + PI // 8) % (2 * PI) - PI // 8)
        line.product(line, self._half_z0)
        line.re = max(-_MOST_OHMS, min(_MOST_OHMS, line.re))
        line.im = max(-_MOST_OHMS, min(_MOST_OHMS, line.im))

    def _reactance_to(self, shunt: int) -> int:
        """The reactance of the rails out to a shunt of this resistance. Leaves q in `_rest`."""
        below, rest = self._below, self._rest
        # Large values are scaled down by four, so that their square does not saturate.
        shift = 2 if abs(below.re) + abs(below.im) > 8 * ONE else 0
        self._work.set(below.re >> shift, below.im >> shift)
        rest.set((below.re + 4 * shunt) >> shift, below.im >> shift)
        rest.product(rest, self._work)
        rest.take_root()
        if rest.re + rest.im // 4 < 0:  # q is mostly reactance, so noise must not flip its sign
            rest.set(-rest.re, -rest.im)
        rest.set((below.re + (rest.re << shift)) >> 1, (below.im + (rest.im << shift)) >> 1)
        return self.clear.im - rest.im

    def _could_be_a_shunt(self) -> bool:
        """An open rail adds a quarter turn of Z0 to W, which puts it far outside these bounds."""
        line, clear = self.line, self.clear
        reactance = max(0, min(clear.im, line.im))
        doubt = mul(reactance, self._doubt_ratio) + reactance // 10 + 10 * _SLACK
        shunt = line.re - mul(reactance, self._resistance_ratio)
        # A train just outside a resistive termination adds reactance: up to half that resistance.
        most_reactance = clear.im + clear.im // 10 + 30 * _SLACK
        return -doubt < shunt < _POOREST_SHUNT + doubt and -20 * _SLACK < line.im < most_reactance
