"""A crossing's three sections, and which way the axles in each approach are going."""

from ..frame import frames
from ..sensing.wheels import COVERED
from ..viper import const, zeros
from .points import Point
from .sections import DISTURBED, FREE, End, Section

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    from ..service.settings import Settings

WEST = const(0)
ISLAND = const(1)
EAST = const(2)
SECTION_NAMES = ("west", "island", "east")

# A verdict is an array: each section's state, and then these, for WEST and for EAST // 2.
INBOUND = const(3)  # axles that have yet to pass the road
LEAVING = const(5)  # axles that have passed it
VERDICT_SIZE = const(7)
MOST_AXLES = const(0xFFFF)

_STILL_FRAMES = frames(2)


class Evaluator:
    def __init__(self, settings: "Settings") -> None:
        self.points: dict[tuple[int, int], Point] = {}  # by address and slot
        self._threshold = settings.axle_threshold
        island = settings.axle_island_west, settings.axle_island_east
        self.sections: list[Section | None] = [
            self._approach(settings, -1, island[0]),
            Section([self._end(island[0], 1), self._end(island[1], -1)]),
            self._approach(settings, 1, island[1]),
        ]
        self._points = list(self.points.values())
        self.verdict = zeros("H", VERDICT_SIZE)
        self._at_island = [0, 0]  # each approach's count at its inner end, a frame ago
        self._start_frames = frames(settings.axle_start_time)
        self.starting = True  # there has been no reset since the unit started
        self._still_frames = self._vacant_frames = 0
        self._vacant = False

    def update(self, vacant: bool) -> None:
        """`vacant`: the track circuit is healthy, and sees no train."""
        still = True
        for point in self._points:
            if not point.doubted and (point.step or point.flags & COVERED):
                still = False
        self._still_frames = min(self._still_frames + 1, _STILL_FRAMES) * still
        self._vacant = vacant
        if self.starting and self._start_frames:
            self._vacant_frames = self._vacant_frames + 1 if vacant and still else 0
            if self._vacant_frames >= self._start_frames:
                self.reset(0, 0, 0)

        for place in range(3):
            section = self.sections[place]
            if section:
                section.update()
                self.verdict[place] = section.state
                if place != ISLAND:
                    self._sort_axles(section, place // 2)

    def refusal(self, inspected: bool) -> str:
        """Why a reset must wait, if it must. `inspected`: someone has looked along the track."""
        for place, section in enumerate(self.sections):
            for end in section.ends if section else ():
                if all([tally.point.silent or tally.point.doubted for tally in end.tallies]):
                    return "an end of the %s section has no sound point" % SECTION_NAMES[place]
        if self._still_frames < _STILL_FRAMES:
            return "a wheel is on a point, or has only just passed one"
        return "" if inspected or self._vacant else "the track circuit does not read clear"

    def reset(self, west: int, island: int, east: int) -> None:
        """Axles that are said to be in an approach are taken to be inbound."""
        self.starting = False
        for place in range(3):
            section = self.sections[place]
            if section:
                section.reset(west if place == WEST else island if place == ISLAND else east)
        for side in range(2):
            self.verdict[LEAVING + side] = self._at_island[side] = 0

    def _sort_axles(self, section: Section, side: int) -> None:
        """Axles cannot pass one another, so those that came from the island are nearest to it."""
        at_island, axles = section.ends[0].most, min(section.axles, MOST_AXLES)
        leaving = self.verdict[LEAVING + side] + at_island - self._at_island[side]
        leaving = 0 if section.state == FREE else max(0, min(leaving, axles))
        self._at_island[side] = at_island
        self.verdict[LEAVING + side], self.verdict[INBOUND + side] = leaving, axles - leaving

    def _approach(
        self, settings: "Settings", side: int, island: "tuple[tuple[int, int], ...]"
    ) -> "Section | None":
        """Its first end is the island's. Forwards is eastwards, or out of a siding."""
        ends = [
            self._end(points, 1 if is_siding else -side)
            for points, _, is_siding in settings.axle_entries(side)
        ]
        return Section([self._end(island, side)] + ends) if ends else None

    def _end(self, places: "tuple[tuple[int, int], ...]", inward: int) -> End:
        for address, slot in places:
            if (address, slot) not in self.points:
                self.points[address, slot] = Point("%s.%d" % (address or "local", slot + 1))
        return End([self.points[place] for place in places], inward, self._threshold)


def fill_unknown(verdict: "array[int]") -> None:
    """What is assumed of an evaluator that cannot be heard: the worst."""
    for k in range(VERDICT_SIZE):
        verdict[k] = DISTURBED if k < INBOUND else MOST_AXLES if k < LEAVING else 0
