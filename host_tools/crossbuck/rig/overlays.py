"""Runs a site's overlay and cab units, each on the samples that its own receivers would give."""

import zlib
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from crossbuck.rig.feeds import Feed, Measured
from crossbuck.site.plant import CabUnit, OverlayUnit
from crossbuck.site.scenario import Scenario
from crossbuck.world import front_end
from crossbuck.world.overlay import Detector, commissioning, modulation
from crossbuck.world.trains import Complexes, Floats
from crossbuck_fw.frame import BLOCKS_A_FRAME, FRAMES_A_SECOND
from crossbuck_fw.sensing.drive import sample_rate
from crossbuck_fw.sensing.overlay import CAB_TONES_HZ, CODES, DEPTH
from crossbuck_fw.service.settings import Settings

# The receivers' gains, as shares of the ADC's range.
CARRIER_LEVEL = 0.45  # at a clear overlay's terminal, and in a cab that is over the feed
_LONG_LEVEL = 0.2
_NOISE_LEVEL = 0.005
_PASSBAND_HZ = 2000
_FRAMES_A_CHUNK = 50

Sending = dict[str, int]  # each powered overlay unit's message, from 1; 0 for no cab tones


def tones_hz(track_hz: int, message: int) -> list[int]:
    code = CODES[message - 1] if message else 0
    return [track_hz, *[hz for bit, hz in enumerate(CAB_TONES_HZ) if code >> bit & 1]]


@lru_cache(maxsize=128)
def _modulation(tones: tuple[int, ...], frame: int, count: int) -> Floats:
    """Every tone repeats in two frames."""
    return modulation(tones, DEPTH, (frame + np.arange(count) / count) / FRAMES_A_SECOND)


class Receivers:
    """A unit's ADC: a coil on the voltage input, and an envelope detector on the second."""

    def __init__(self, settings: Settings, seed: int) -> None:
        self.rate_hz = sample_rate(settings)
        self.count = self.rate_hz // FRAMES_A_SECOND
        self.rng = np.random.default_rng([seed, zlib.crc32(settings.name.encode())])
        self._detector = Detector(settings.overlay_frequency * 1000, self.rate_hz, self.count)
        self._last = np.zeros((2, self.count // BLOCKS_A_FRAME, 2), np.uint16)

    def times(self, frame: int) -> Floats:
        return (frame - 1 + np.arange(self.count) / self.count) / FRAMES_A_SECOND

    def samples(self, coil: Floats, passband: Complexes) -> NDArray[np.uint16]:
        """Both are shares of the range. The result is the frame's two arrays of pairs."""
        fractions = np.array([2 * coil, 2 * self._detector.detect(passband) - 1])
        pairs = np.full((2, self.count, 2), 32768, np.uint16)
        pairs[..., 0] = front_end.digitise(fractions, 1, self.rng)
        both = np.concatenate([self._last, pairs], axis=1)
        self._last = pairs[:, -self._last.shape[1] :]
        return both


class _CarrierFeed(Feed):
    def __init__(self, scenario: Scenario, settings: Settings, sending: Sending) -> None:
        self._world, self._sending = scenario.world, sending
        self._receivers = Receivers(settings, scenario.seed)
        self._first, self._gains = 0, np.zeros((0, 0), complex)

    def measure(self, frame: int) -> Measured:
        if not 0 <= frame - self._first < self._gains.shape[1] - 1:
            self._first = frame
            ends = (frame - 1 + np.arange(_FRAMES_A_CHUNK + 1)) / FRAMES_A_SECOND
            self._gains = np.array(self._work_out(ends), complex)
        receivers, k = self._receivers, frame - self._first
        ramps = np.linspace(self._gains[:, k], self._gains[:, k + 1], receivers.count)
        coil, passband = self._signals(np.asarray(ramps.T, complex), receivers.times(frame))
        noise = receivers.rng.standard_normal((_PASSBAND_HZ // FRAMES_A_SECOND, 2)) @ [1, 1j]
        passband = passband + _NOISE_LEVEL * noise.repeat(receivers.count // len(noise))
        return Measured(0, b"", receivers.samples(coil, passband).tobytes())

    def _carrier(self, unit: OverlayUnit, gain: Complexes, t: Floats) -> Complexes:
        if unit.name not in self._sending or not gain.any():
            return np.zeros(len(t), complex)
        tones = tones_hz(int(unit.settings.overlay_tone), self._sending[unit.name])
        return gain * _modulation(tuple(tones), round(t[0] * FRAMES_A_SECOND) % 2, len(t))

    def _work_out(self, t: Floats) -> list[Floats | Complexes]:
        """The gain of each path at these times."""
        raise NotImplementedError

    def _signals(self, gains: Complexes, t: Floats) -> tuple[Floats, Complexes]:
        raise NotImplementedError


class OverlayFeed(_CarrierFeed):
    def __init__(self, scenario: Scenario, unit: OverlayUnit, sending: Sending) -> None:
        super().__init__(scenario, unit.settings, sending)
        self._unit = unit

    def _work_out(self, t: Floats) -> list[Floats | Complexes]:
        overlay, long, world = self._unit.overlay, self._unit.long, self._world
        clear, start = commissioning(world), np.zeros(1)
        gains: list[Floats | Complexes] = [
            CARRIER_LEVEL * overlay.at_terminal(world, t) / overlay.at_terminal(clear, start)
        ]
        if long:
            share = long.at_coil(world, overlay.feed, t) / long.at_coil(clear, overlay.feed, start)
            gains.append(_LONG_LEVEL * share)
        return gains

    def _signals(self, gains: Complexes, t: Floats) -> tuple[Floats, Complexes]:
        long = self._unit.long
        coil = (gains[1] * np.exp(2j * np.pi * long.hz * t)).real if long else np.zeros(len(t))
        return coil, self._carrier(self._unit, gains[0], t)


class CabFeed(_CarrierFeed):
    def __init__(self, scenario: Scenario, unit: CabUnit, sending: Sending) -> None:
        super().__init__(scenario, unit.settings, sending)
        self._train = unit.train
        self._sites = [
            site
            for site in scenario.plant.outstations
            if isinstance(site, OverlayUnit)
            and abs(site.overlay.hz - 1000 * unit.settings.overlay_frequency) < _PASSBAND_HZ / 2
        ]

    def _work_out(self, t: Floats) -> list[Floats | Complexes]:
        shares = [site.overlay.at_coil(self._world, self._train, t) for site in self._sites]
        return [np.zeros(len(t)), *[CARRIER_LEVEL * share for share in shares]]

    def _signals(self, gains: Complexes, t: Floats) -> tuple[Floats, Complexes]:
        passband = gains[0]
        for site, gain in zip(self._sites, gains[1:], strict=True):
            passband = passband + self._carrier(site, gain, t)
        return np.zeros(len(t)), passband
