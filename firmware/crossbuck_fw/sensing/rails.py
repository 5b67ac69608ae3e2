"""The rails as a leaky transmission line, in floats: for calibration and tables, never the frame."""

import cmath
import math


def parallel(a: complex, b: complex) -> complex:
    return a * b / (a + b)


class Rails:
    """Resistance in ohms and inductance in mH for each 1000 ft; ballast in ohm·kft."""

    def __init__(self, hz: float, resistance: float, inductance: float, ballast: float) -> None:
        self.ohms_per_ft = complex(resistance, 2 * math.pi * hz * inductance / 1000) / 1000
        self.z0 = cmath.sqrt(self.ohms_per_ft * ballast * 1000)
        self.gamma = self.ohms_per_ft / self.z0  # per foot

    def looking_into(self, feet: float, load: complex) -> complex:
        reflection = (load - self.z0) / (load + self.z0) * cmath.exp(-2 * self.gamma * feet)
        return self.z0 * (1 + reflection) / (1 - reflection)

    def approach(self, feet: float, termination: float) -> complex:
        """An approach's admittance. One of no length ends at an insulated joint, and has none."""
        return 1 / self.looking_into(feet, parallel(termination, self.z0)) if feet else 0j

    def island(self, feet: float, far: complex) -> "tuple[complex, complex]":
        """P and Q such that the unit reads 1 / (P·near + Q), for the two approaches' admittances."""
        grown = cmath.exp(self.gamma * feet)
        cosh, sinh = (grown + 1 / grown) / 2, (grown - 1 / grown) / 2
        return cosh + sinh * self.z0 * far, sinh / self.z0 + cosh * far

    def reading(self, island_ft: float, near: complex, far: complex) -> complex:
        p, q = self.island(island_ft, far)
        return 1 / (p * near + q)
