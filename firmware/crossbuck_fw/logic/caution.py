"""Latches an alarm when shunting has proved untrustworthy. Until then, prediction is trusted."""

from ..faults import ERRATIC_SHUNTING, SHORT_WARNING
from ..frame import frames
from ..viper import const
from ..wiring import MAINTENANCE, ROAD_CLEAR

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..tracking.island import Island
    from ..tracking.tracker import Tracker

LEAST_WARNING_S = const(20)  # 49 CFR 234.225
_MOST_LOSSES = const(3)  # of one train


class Caution:
    """While `faults` is set, any inbound motion warns, whatever its speed."""

    def __init__(self, one_sided: bool) -> None:
        self._one_sided = one_sided
        self._enough = frames(LEAST_WARNING_S)
        self._warned = self._enough  # the warning at boot began at no known time
        self._was_clear = False
        self._losses = 0
        self.faults = 0

    def update(self, tracker: "Tracker", island: "Island", outputs: int, inputs: int) -> None:
        # A maintainer's test shunt is no train, and one from beyond a joint is another unit's.
        watched = not inputs & MAINTENANCE and not (self._one_sided and not tracker.followed_in)
        if island.shunted and self._was_clear and self._warned < self._enough and watched:
            self.faults |= SHORT_WARNING
        # Fast chatter is only one loss. It latches on arrival, so that its own train is on time.
        chattered = island.shunted and self._was_clear and tracker.chattered
        if chattered or tracker.main.losses >= _MOST_LOSSES > self._losses:
            self.faults |= ERRATIC_SHUNTING
        self._losses = tracker.main.losses
        self._warned = 0 if outputs & ROAD_CLEAR else min(self._warned + 1, self._enough)
        self._was_clear = island.clear.granted
