"""Track sections between counting positions: the evaluator of EP 2 899 093, made safe.

The text picks one point at each position and ignores the other, which reads free under a train if
the pick is wrong. So a section is free only if the picked points balance, and no other point that
is still trusted would leave an axle inside. Counts run from when the section was last free.
"""

from ..frame import frames
from ..sensing.wheels import COVERED
from ..viper import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .points import Point

FREE = const(0)
OCCUPIED = const(1)
DISTURBED = const(2)
STATE_NAMES = ("free", "occupied", "disturbed")

_SKEW_FRAMES = frames(3)  # two points' reports of one axle may arrive this far apart


class Tally:
    """What one point has counted into one section."""

    def __init__(self, point: "Point") -> None:
        self.point = point
        self.axles = 0
        self.discredited = False  # until the section is next free
        self.behind = False  # it was silent when the section was last free


class End:
    """A counting position, of one point or a redundant set, as an end of one section."""

    def __init__(self, points: "list[Point]", inward: int, threshold: int) -> None:
        """`inward` is 1 if an axle that goes forwards here enters the section, and otherwise -1."""
        self.tallies = [Tally(point) for point in points]
        self._inward, self._threshold = inward, threshold
        self.selected: Tally | None = None  # None while no point can be trusted
        self.most = 0  # the count of the trusted point that leaves the most axles inside
        self.covered = False

    def update(self) -> None:
        selected = None
        self.covered = False
        for tally in self.tallies:
            point = tally.point
            if point.silent:
                continue
            tally.axles += self._inward * point.step
            if point.doubted or (tally.behind and point.step):
                tally.discredited = True
            tally.behind = False
            if tally.discredited:
                continue
            if point.flags & COVERED:
                self.covered = True
            if selected is None:
                selected, self.most = tally, tally.axles
            else:
                selected, self.most = self._better(selected, tally), max(self.most, tally.axles)
        self.selected = selected

    def start_again(self) -> None:
        self.most = 0
        for tally in self.tallies:
            tally.axles, tally.discredited, tally.behind = 0, False, tally.point.silent

    def _better(self, a: Tally, b: Tally) -> Tally:
        """Sizes are compared, not signed counts, which a reverse move would turn upside down."""
        lead = abs(b.axles) - abs(a.axles)
        if abs(lead) > self._threshold or a.point.errors == b.point.errors:
            return b if lead > 0 else a
        return b if b.point.errors < a.point.errors else a


class Section:
    """It starts disturbed, because it cannot know what came in before it was watching."""

    def __init__(self, ends: "list[End]") -> None:
        self.ends = ends
        self.state = DISTURBED
        self.axles = 0  # the most that there may be inside
        self._needs_reset = True
        self._standing = self._unbalanced_frames = 0

    def update(self) -> None:
        counted = most = self._standing
        covered = unwatched = False
        for end in self.ends:
            end.update()
            most += end.most
            covered = covered or end.covered
            if end.selected:
                counted += end.selected.axles
            else:
                unwatched = True
        self.axles = max(0, most)
        unbalanced = not unwatched and (counted < 0 or counted == 0 < most)
        self._unbalanced_frames = min(self._unbalanced_frames + 1, _SKEW_FRAMES) * unbalanced
        disputed = self._unbalanced_frames == _SKEW_FRAMES
        if disputed and counted < 0:  # the next train in would bring it back to zero
            self._needs_reset = True

        if self._needs_reset or unwatched or disputed:
            self.state = DISTURBED
        elif counted or most or covered:
            self.state = OCCUPIED
        else:
            self.state = FREE
            self.reset(0)

    def reset(self, axles: int) -> None:
        """Takes it as known that so many axles are inside."""
        self._standing, self._needs_reset = axles, False
        self._unbalanced_frames = 0
        for end in self.ends:
            end.start_again()
