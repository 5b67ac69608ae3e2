"""Wheel sensors: when each is damped by a passing flange, and what goes wrong with them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from crossbuck.world.trains import Floats, Train

REACH_FT = 0.4  # a wheel damps a sensor from this far on either side
# Bit 0 is sensor A and bit 1 sensor B, at each quarter of a wheel's way forwards over a point.
SOUND = np.array([0, 1, 3, 2])
DRIFTED = np.array([0, 1, 0, 2])  # the sensors have lost so much reach that they do not overlap
_NOISE_BURSTS_A_SECOND = 3.0
_PHANTOM_SHARE = 0.3  # of bursts, which strike both sensors in turn and so look like an axle

Ints = NDArray[np.int64]
Changes = tuple[Floats, Ints]  # times, and the levels from each on


@dataclass(frozen=True)
class WheelPoint:
    name: str
    position: float
    spacing: float  # between its sensors, in feet
    in_siding: bool = False  # forwards is then out of the siding; otherwise it is eastwards

    def forwards(self, train: Train) -> int:
        """1 if east is forwards for this train, -1 if west is, and 0 if it never comes here."""
        west, east = train.main_line
        if self.in_siding:
            return (west == self.position) - (east == self.position)
        return int(west < self.position < east)

    def edges(self, train: Train) -> Floats:
        """Each place of the train's head at which a sensor changes, from west to east."""
        half = self.spacing / 2
        around = np.array([-REACH_FT - half, half - REACH_FT, REACH_FT - half, REACH_FT + half])
        return np.sort((self.position + train.heading * train.axles[:, None] + around).ravel())

    def axles_past(self, train: Train, t: float) -> int:
        """Those that are wholly east of it, counted the way that it counts."""
        quarters = int(np.searchsorted(self.edges(train), train.heads(np.array([t]))[0]))
        return self.forwards(train) * (quarters // 4)

    def quarters(self, train: Train, t: Floats, from_rest: bool) -> Changes:
        """Each change between t[0] and t[-1], as the quarter that the wheel is then in.

        `from_rest`: it was not watching before, so a wheel that is on it comes on all at once.
        """
        way, edges, heads = self.forwards(train), self.edges(train), train.heads(t)
        passed = np.searchsorted(edges, heads)
        times, quarters = [], []
        for quarter in range(1, passed[0] % 4 + 1) if from_rest and way else ():
            times.append(t[0] + 1e-6 * quarter)
            quarters.append(quarter)
        for k in np.flatnonzero(np.diff(passed)) if way else ():
            step = 1 if passed[k + 1] > passed[k] else -1
            for now in range(passed[k] + step, passed[k + 1] + step, step):
                share = (edges[now - (step > 0)] - heads[k]) / (heads[k + 1] - heads[k])
                times.append(t[k] + share * (t[k + 1] - t[k]))
                quarters.append(now)
        return np.array(times), way * np.array(quarters, np.int64) % 4


def noise(start: float, until: float, rng: np.random.Generator) -> Changes:
    """Induced pulses of a few milliseconds, which may be taken for axles going either way."""
    times, levels, free_from = [], [], start
    count = rng.poisson(_NOISE_BURSTS_A_SECOND * (until - start))
    for began in np.sort(rng.uniform(start, until, count)):
        first = 1 + int(rng.integers(2))
        burst = [first, 3, first ^ 3, 0] if rng.random() < _PHANTOM_SHARE else [first, 0]
        edges = began + rng.uniform(0.002, 0.008) * np.arange(len(burst))
        if began > free_from and edges[-1] < until:
            times += edges.tolist()
            levels += burst
            free_from = edges[-1]
    return np.array(times), np.array(levels, np.int64)


def merged(sources: list[Changes], held: list[int]) -> list[tuple[float, int]]:
    """A sensor is damped while any source damps it. `held` has each one's levels, and keeps them."""
    changes = sorted(
        (t, source, order, levels)
        for source, (times, values) in enumerate(sources)
        for order, (t, levels) in enumerate(zip(times.tolist(), values.tolist(), strict=True))
    )
    found = []
    for t, source, _, levels in changes:
        held[source] = levels
        together = 0
        for each in held:
            together |= each
        found.append((t, together))
    return found
