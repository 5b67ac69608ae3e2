"""Keeps each unit's reports for a plot, thinning them so that a long run needs no more memory."""

import numpy as np

from crossbuck.rig.station import Report, Response
from crossbuck.site.scenario import Crossing
from crossbuck.world.trains import Floats

_MOST_POINTS = 8000


class Trace:
    def __init__(self) -> None:
        self._rows: list[tuple[float, ...]] = []
        self._stride = 1
        self._count = 0

    def add(self, t: float, response: Response) -> None:
        if self._count % self._stride == 0:
            self._rows.append((t, *response.report))
            if len(self._rows) > _MOST_POINTS:
                self._rows, self._stride = self._rows[::2], 2 * self._stride
        self._count += 1

    def columns(self) -> dict[str, Floats]:
        return dict(zip(("t", *Report._fields), np.array(self._rows, float).T, strict=True))


class Traces(dict[str, Trace]):
    def observe(self, t: float, crossing: Crossing, response: Response) -> None:
        self.setdefault(crossing.name, Trace()).add(t, response)
