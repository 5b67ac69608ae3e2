"""Overlay and centre-fed track circuits: the current at each receiver, and the modulated carrier.

Each circuit has terminals that are tuned to it, and is worked out as if it were alone on the rails.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from crossbuck.world.line import Element
from crossbuck.world.trains import Complexes, Floats, Train
from crossbuck.world.world import World

RF_RATE_HZ = 256_000  # over five samples a cycle of the highest carrier
_OVERLAY_TERMINAL_OHMS = 1.0
_LONG_TERMINAL_OHMS = 0.03
_BEYOND_FT = 5000
_CAB_RANGE_NEPERS = 4  # under 2 % of the carrier is left, which is below the noise
_COIL_FT = 0.01


def _volts(
    world: World, hz: float, t: Floats, terminals: list[Element], feed: float, at: float
) -> Complexes:
    """For each amp at the feed."""
    elements = [*terminals, *world.shunts_and_breaks(t, feed, feed - _BEYOND_FT, feed + _BEYOND_FT)]
    volts = world.line(hz, t, elements).transfer(min(feed, at), max(feed, at), _BEYOND_FT)
    return np.full(t.shape, volts, complex)


def commissioning(world: World) -> World:
    """The track on the day that the receivers' gains are set."""
    return replace(world, trains=[], faults=[])


@dataclass(frozen=True)
class Overlay:
    feed: float
    terminal: float
    hz: float

    def at_terminal(self, world: World, t: Floats) -> Floats:
        """The share of the feed's current that passes through the terminal."""
        volts = _volts(world, self.hz, t, self._terminals(), self.feed, self.terminal)
        return np.abs(volts) / _OVERLAY_TERMINAL_OHMS

    def at_coil(self, world: World, train: Train, t: Floats) -> Floats:
        """The share that passes under a coil ahead of the train's first axle.

        Once the axle has passed the feed, all of it loops through the train, behind the coil.
        """
        heads, share = train.heads(t), np.zeros(len(t))
        ahead = train.heading * (self.feed - heads)
        loss = np.sqrt(world.track.ohms_per_ft(self.hz) / (1000 * world.track.ballast)).real
        near = (ahead > 0) & (ahead * loss < _CAB_RANGE_NEPERS) & (world.shunting(train, t) > 0)
        if not near.any():
            return share
        for k in np.flatnonzero(near):
            volts = _volts(world, self.hz, t[k : k + 1], self._terminals(), self.feed, heads[k])
            share[k] = abs(volts[0]) / train.shunt
        return share

    def _terminals(self) -> list[Element]:
        return [Element(self.terminal, siemens=1 / _OVERLAY_TERMINAL_OHMS)]


@dataclass(frozen=True)
class LongCircuit:
    west: float
    east: float
    hz: float

    def at_coil(self, world: World, coil: float, t: Floats) -> Complexes:
        """The current in the rails there, for each amp fed in at the centre."""
        ends = [Element(end, siemens=1 / _LONG_TERMINAL_OHMS) for end in (self.west, self.east)]
        centre = (self.west + self.east) / 2
        near, far = (_volts(world, self.hz, t, ends, centre, at) for at in (coil, coil + _COIL_FT))
        return (near - far) / (world.track.ohms_per_ft(self.hz) * _COIL_FT)


def modulation(tones_hz: Sequence[float], depth: float, t: Floats) -> Floats:
    return np.asarray(1 + depth * np.sin(2 * np.pi * np.outer(tones_hz, t)).sum(axis=0))


class Detector:
    """A band-pass filter at the carrier, a rectifier and a smoothing filter, a frame at a time."""

    def __init__(self, carrier_hz: float, rate_hz: int, samples: int) -> None:
        """The frame must hold a whole number of the carrier's cycles."""
        self._each = RF_RATE_HZ // rate_hz
        angles = 2 * np.pi * carrier_hz * np.arange(samples * self._each) / RF_RATE_HZ
        self._cosine, self._sine = (
            part(angles).reshape(-1, self._each).astype(np.float32) for part in (np.cos, np.sin)
        )

    def detect(self, passband: Complexes) -> Floats:
        """`passband` is the size and phase of what the filter passes, at each of the ADC's samples."""
        column = passband.astype(np.complex64)[:, None]
        wave = column.real * self._cosine - column.imag * self._sine
        return np.asarray(np.abs(wave).mean(axis=1) * (np.pi / 2), float)
