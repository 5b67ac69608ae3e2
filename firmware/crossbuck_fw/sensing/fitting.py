"""Finds the constants of the line from readings of it.

A clear track gives two numbers for four unknowns: resistance, inductance, ballast and the
termination. So the fit takes the likeliest set that explains them. Readings with a test shunt on
the track settle the rest.
"""

import cmath
import math

from .calibration import TEST_SHUNT_OHMS, Calibration, CalibrationError
from .rails import Rails, parallel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from ..service.settings import Settings
    from .calibration import Readings

USUAL_RESISTANCE = 0.006  # ohms for each 1000 ft, times the root of the frequency

# The unknowns are logarithms of their ratio to the usual value. These are their spreads.
_SPREADS = (0.6, 0.012, 2.0, 1.2)
_USUAL_BALLAST = 12.0
_USUAL_TERMINATION = 0.02
_READING_SPREAD = 0.003
_ISLAND_SPREAD = 0.025
_DRIEST = 300.0  # ohm·kft; drier reads the same, and would cost the fixed point its precision
_WETTEST = 0.8
_ROUNDS = 24


def fit(settings: "Settings", readings: "Readings") -> "Generator[None, None, Calibration]":
    """Gauss-Newton, as a generator that yields often enough to run between frames."""
    if min(readings.clear.real, readings.clear.imag) <= 0 or abs(readings.island) < 0.3:
        raise CalibrationError(
            "the track reads as shorted or reversed: check the island and the receiver's wires"
        )
    unknowns, least = [0.0] * 4, 1e30
    for step in range(-4, 6):
        trial = [0.0, 0.0, step / 2, 0.0]
        cost = sum([error * error for error in _errors(settings, readings, trial)])
        if cost < least:
            unknowns, least = trial, cost
        if step % 5 == 0:
            yield
    for _ in range(_ROUNDS):
        errors = _errors(settings, readings, unknowns)
        slopes = []
        for k in range(4):
            nudged = [value + (0.004 if n == k else 0) for n, value in enumerate(unknowns)]
            moved = _errors(settings, readings, nudged)
            slopes.append([(moved[n] - error) / 0.004 for n, error in enumerate(errors)])
        yield
        change = _least_squares(slopes, errors)
        largest = max([abs(value) for value in change])
        unknowns = [value - change[k] / max(1, 2 * largest) for k, value in enumerate(unknowns)]
        if largest < 0.01:
            break
    return _checked(settings, readings, unknowns)


def _constants(settings: "Settings", unknowns: "list[float]") -> "list[float]":
    usual = (
        USUAL_RESISTANCE * math.sqrt(settings.frequency),
        settings.rail_inductance,
        _USUAL_BALLAST,
        _USUAL_TERMINATION,
    )
    return [usual[k] * math.exp(value) for k, value in enumerate(unknowns)]


def _errors(settings: "Settings", readings: "Readings", unknowns: "list[float]") -> "list[float]":
    """How far each unknown and each reading is from what is expected, in spreads."""
    resistance, inductance, ballast, termination = _constants(settings, unknowns)
    shorter, longer = sorted((settings.approach_west, settings.approach_east))
    rails = Rails(settings.frequency, resistance, inductance, ballast)
    far = rails.approach(shorter, termination)
    errors = [value / _SPREADS[k] for k, value in enumerate(unknowns)]

    # Where the island tone dies away short of the terminations, it measures the ballast alone.
    ratio = settings.island_frequency / settings.frequency
    high = Rails(settings.island_frequency, resistance * math.sqrt(ratio), inductance, ballast)
    endless = high.reading(settings.island, 1 / high.z0, 1 / high.z0 if shorter else 0j)
    echo = 2 * math.exp(-2 * high.gamma.real * (shorter or longer))
    misfit = cmath.log(endless / readings.island)
    errors.append(misfit.real / (_ISLAND_SPREAD + echo + abs(misfit.imag) + abs(misfit.real) / 4))

    pairs = [(rails.approach(longer, termination), readings.clear)]
    for feet, reading in readings.shunted.items():
        beyond = rails.looking_into(longer - feet, parallel(termination, rails.z0))
        pairs.append((1 / rails.looking_into(feet, parallel(TEST_SHUNT_OHMS, beyond)), reading))
    for near, reading in pairs:
        misfit = cmath.log(rails.reading(settings.island, near, far) / reading) / _READING_SPREAD
        errors += [misfit.real, misfit.imag]
    return errors


def _least_squares(columns: "list[list[float]]", errors: "list[float]") -> "list[float]":
    """Solves the normal equations, which the spreads of the unknowns keep positive definite."""
    rows = [[_dot(a, b) for b in columns] + [_dot(a, errors)] for a in columns]
    for k, pivot in enumerate(rows):
        pivot[:] = [value / pivot[k] for value in pivot]
        for row in rows:
            if row is not pivot:
                row[:] = [value - row[k] * pivot[n] for n, value in enumerate(row)]
    return [row[-1] for row in rows]


def _dot(a: "list[float]", b: "list[float]") -> float:
    return sum([value * b[k] for k, value in enumerate(a)])


def _checked(settings: "Settings", readings: "Readings", unknowns: "list[float]") -> Calibration:
    resistance, inductance, ballast, termination = _constants(settings, unknowns)
    misfit = max([abs(error) for error in _errors(settings, readings, unknowns)[5:]])
    if abs(unknowns[1]) > 0.1 or misfit > 15 or termination > 0.6 or abs(unknowns[0]) > 2:
        raise CalibrationError(
            "the track reads %.3f + j%.3f ohm, which these approaches cannot give. Look for a train,"
            " a shunt or a broken rail, then check the lengths and rail_inductance"
            % (readings.clear.real, readings.clear.imag)
        )
    if ballast < _WETTEST:
        raise CalibrationError("the ballast reads %.2f ohm.kft: the track is shorted" % ballast)
    usual = USUAL_RESISTANCE * math.sqrt(settings.frequency)
    doubt = resistance / 8 if readings.shunted else max(resistance, usual)
    clear = readings.clear
    line = [resistance, inductance, min(ballast, _DRIEST), termination, doubt]
    levels = [abs(readings.island), readings.carrier_amps, readings.island_amps]
    return Calibration(line + [clear.real, clear.imag] + levels)
