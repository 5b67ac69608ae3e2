"""Gathering axle counts, and the two roles that do only that: the head and the evaluator."""

import os

from .faults import AXLE_POINT, AXLES_DISTURBED, LINK
from .feature import Feature
from .link import counts
from .link.packet import MESSAGE_SIZE
from .permit import Permit
from .sensing.wheels import COVERED, DEFECT, DRIFT, LONG_PULSE, UNCOUNTED, DetectionPoint
from .tracking.evaluator import INBOUND, ISLAND, LEAVING, SECTION_NAMES, Evaluator
from .tracking.sections import DISTURBED, STATE_NAMES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Sequence

    from .frame import Board
    from .link.link import Link, Peer
    from .service.settings import Settings
    from .tracking.points import Point

_FLAG_NAMES = (
    (DEFECT, "defect"),
    (UNCOUNTED, "pulse without count"),
    (DRIFT, "drift"),
    (LONG_PULSE, "long pulse"),
    (COVERED, "wheel on it"),
)


def _flag_names(flags: int) -> "list[str]":
    return [name for flag, name in _FLAG_NAMES if flags & flag]


def _peer(link: "Link", address: int, port: int) -> "Peer":
    peer = link.peer(address, port)
    peer.may_fall_silent = True  # which is the axle counters' fault to name, not the link's
    return peer


class Head(Feature):
    """The unit's own two points, reported to each of its axle peers."""

    def __init__(self, settings: "Settings", board: "Board", link: "Link | None") -> None:
        super().__init__()
        self._board = board
        slots = range(2 if settings.wiring().wheel_points else 0)
        self.points = [DetectionPoint(slot, settings.wheel_spacing) for slot in slots]
        self.peers = [_peer(link, *peer) for peer in settings.axle_peers()] if link else []
        self.message = bytearray(MESSAGE_SIZE)
        self.message[0] = counts.COUNTS
        self._boot = os.urandom(1)[0] % 255 + 1
        self._odd = False
        self.counted = Permit()  # or old counts would go on being sent as new

    def update(self, token: int) -> None:
        self.faults = 0
        for point in self.points:
            point.update(self._board.frame)
            self.faults |= AXLE_POINT if point.flags & (DEFECT | DRIFT) else 0
        counts.put_counts(self.message, self._boot, self.points)
        self.counted.decide(token, True)

    def tell(self, reached: int) -> None:
        """Counts change every other frame at most, so that a chain of heads fits one cable."""
        self._odd = not self._odd
        for peer in self.peers:
            if self._odd:
                counts.put_counts(peer.told, self._boot, self.points)
            peer.told[0] = self.message[0]
            self.faults |= 0 if peer.fresh else LINK

    def status(self) -> "list[tuple[str, str]]":
        return [
            ("point %d" % (k + 1), ", ".join(["count %d" % p.count] + _flag_names(p.flags)))
            for k, p in enumerate(self.points)
        ]


class Counting(Feature):
    """An evaluator with its points. Alone, it is the role that votes for a crossing."""

    UNSEALED: "tuple[str, ...]" = ("_failed_before",)  # the history keeps it, between frames
    field = "axles"

    def __init__(self, settings: "Settings", board: "Board", link: "Link | None") -> None:
        super().__init__()
        self.head = Head(settings, board, link)
        self.counted = self.head.counted
        self.evaluator = Evaluator(settings)
        self.verdict: array[int] = self.evaluator.verdict
        ports = dict(settings.axle_heads() + settings.axle_peers())
        self._sources: list[tuple[bytearray, int, Point]] = []
        for (address, slot), point in sorted(self.evaluator.points.items()):
            peer = _peer(link, address, ports[address]) if link and address else None
            self._sources.append((peer.heard if peer else self.head.message, slot, point))
        self._failed = self._failed_before = 0  # a bit for each source

    def update(self, token: int) -> None:
        self.evaluate(self.head.peers[0].heard[0] & counts.VACANT != 0)
        self.judge()
        self.counted.decide(token, True)

    def tell(self, reached: int) -> None:
        counts.put_verdict(self.head.peers[0].told, self.verdict)

    def evaluate(self, vacant: bool) -> None:
        self._failed, bit = 0, 1
        for message, slot, point in self._sources:
            counts.get_counts(message, slot, point)
            if point.silent or point.doubted:
                self._failed |= bit
            bit <<= 1
        self.evaluator.update(vacant)

    def judge(self) -> None:
        verdict = self.verdict
        disturbed = max(verdict[0], max(verdict[1], verdict[2])) >= DISTURBED
        self.faults = (AXLES_DISTURBED if disturbed else 0) | (AXLE_POINT if self._failed else 0)

    def word(self) -> int:
        return self.verdict[0] | self.verdict[1] << 2 | self.verdict[2] << 4

    def status(self) -> "list[tuple[str, str]]":
        rows = []
        for place, section in enumerate(self.evaluator.sections):
            if section:
                side, verdict = place // 2, self.verdict
                ways = "%d inbound, %d leaving" % (verdict[INBOUND + side], verdict[LEAVING + side])
                using = [end.selected.point.name if end.selected else "-" for end in section.ends]
                text = "%s; %s; by %s" % (
                    STATE_NAMES[min(verdict[place], DISTURBED)],
                    section.axles if place == ISLAND else ways,
                    " ".join(using),
                )
                rows.append(("axles " + SECTION_NAMES[place], text))
        troubled = [p for _, _, p in self._sources if p.silent or p.errors or p.flags]
        return rows + [("point " + p.name, "%s; errors %d" % (_ill(p), p.errors)) for p in troubled]

    def events(self) -> "Sequence[str]":
        changed, self._failed_before = self._failed ^ self._failed_before, self._failed
        if not changed or self.evaluator.starting:
            return ()
        return [
            "point %s: %s" % (point.name, _ill(point))
            for k, (_, _, point) in enumerate(self._sources)
            if changed >> k & 1
        ]


def _ill(point: "Point") -> str:
    if point.silent:
        return "silent"
    return ", ".join(_flag_names(point.flags)) or ("in doubt" if point.doubted else "sound")
