"""From the rails to the ADC: waveforms, noise and twelve bits."""

import numpy as np
from numpy.typing import NDArray

from crossbuck.world.trains import Floats
from crossbuck.world.world import Tones

FULL_SCALE_VOLTS = 4.0
FULL_SCALE_AMPS = 1.0
CODES = 4096

Samples = NDArray[np.uint16]


def waveform(tones: Tones, t: Floats, per_step: int) -> Floats:
    """Samples from t[0] up to t[-1], `per_step` to each step of `t`, with phasors linear between."""
    within = np.arange(per_step) / per_step
    weights, shapes = [], []
    for hz, phasors in tones:
        turned = np.exp(2j * np.pi * (hz * t[:-1] % 1))
        carrier = np.exp(2j * np.pi * hz * (t[1] - t[0]) * within)
        for weight, shape in ((phasors[:-1], carrier), (np.diff(phasors), carrier * within)):
            weights += [(weight * turned).real, -(weight * turned).imag]
            shapes += [shape.real, shape.imag]
    return np.asarray(np.array(weights).T @ np.array(shapes)).ravel()


def digitise(fractions: Floats, noise: float, rng: np.random.Generator) -> Samples:
    """Fractions of full scale, as 12-bit codes at the top of 16 bits."""
    codes = (fractions + 1) * (CODES / 2) + noise * rng.standard_normal(fractions.shape, np.float32)
    return np.asarray(16 * np.clip(np.rint(codes), 0, CODES - 1), np.uint16)
