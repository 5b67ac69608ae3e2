"""Captures from a track model of the tests' own, which shares no code with the world."""

from dataclasses import dataclass

import numpy as np
import soundfile

VOLTS, AMPS = 5.0, 2.0


@dataclass
class Recording:
    hz: float = 156
    island_hz: float = 4900
    feet: float = 2000
    ballast: float = 5
    resistance: float = 0.1  # ohms for 1000 ft at the carrier
    inductance: float = 0.5
    termination: float = 0.02
    ft_s: float = 50
    clear_s: float = 5
    enters_s: float = 20
    rate: int = 16000
    pitch: float = 1.0
    level: float = 1.0
    hum_hz: float = 60

    @property
    def arrives_s(self):
        return self.enters_s + self.feet / self.ft_s

    def site(self):
        sides = dict.fromkeys(("approach_west", "approach_east"), f"{self.feet} ft")
        crossing = {
            "name": "main",
            "frequency": self.hz,
            "island_frequency": self.island_hz,
            **sides,
        }
        return {"track": {"mains": self.hum_hz}, "crossing": [crossing]}

    def ohms(self, hz, t):
        z = (
            self.resistance * np.sqrt(hz / self.hz) + 2j * np.pi * hz * self.inductance / 1000
        ) / 1000
        z0 = np.sqrt(z * self.ballast * 1000)

        def through(feet, load):
            tanh = np.tanh(z / z0 * feet)
            return z0 * (load + z0 * tanh) / (z0 + load * tanh)

        out = np.clip((self.arrives_s - t) * self.ft_s, 0, self.feet)
        far = through(self.feet, self.termination)
        shunted = through(out, 1 / (1 / 0.06 + 1 / through(self.feet - out, self.termination)))
        near = np.where(t > self.enters_s, shunted, far)
        cosh, sinh = np.cosh(z / z0 * 120), np.sinh(z / z0 * 120)
        return 1 / (sinh / z0 + cosh * (1 / near + 1 / far) + z0 * sinh / near / far)

    def samples(self, seconds=None):
        t = np.arange(round((seconds or self.arrives_s + 2) * self.rate)) / self.rate
        coarse = np.arange(0, t[-1] + 0.02, 0.01)
        volts, amps = (
            0.7 * np.cos(2 * np.pi * self.hum_hz * t) + 0.1 * np.sin(6 * np.pi * self.hum_hz * t),
            0,
        )
        for hz, peak in ((self.hz, 0.4), (self.island_hz, 0.04)):
            current = peak * np.exp(2j * np.pi * hz * self.pitch * t + 2j)
            volts = volts + (np.interp(t, coarse, self.ohms(hz, coarse)) * current).real
            amps = amps + current.real
        noise = np.random.default_rng(1).normal(0, 0.7, (len(t), 2))
        return (
            np.rint(np.column_stack([volts / VOLTS, amps / AMPS]) * 2048 + noise)
            / 2048
            * self.level
        )

    def write(self, path, subtype="PCM_16", seconds=None, change=lambda samples: samples):
        soundfile.write(path, change(self.samples(seconds)), self.rate, subtype)
        return path

    def options(self, site):
        scales = ["--volts", VOLTS / self.level, "--amps", AMPS / self.level]
        return ["--site", site, *scales, "--calibrate", self.clear_s]
