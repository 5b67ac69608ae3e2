"""The axle counters' two messages: a unit's counts, and an evaluator's verdict."""

from ..tracking.evaluator import INBOUND, VERDICT_SIZE, fill_unknown
from ..viper import const
from .packet import get16, put16

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    from ..sensing.wheels import DetectionPoint
    from ..tracking.points import Point

# Flags in byte 0, beside those of packet.py.
COUNTS = const(16)
VERDICT = const(32)
VACANT = const(64)  # with COUNTS, from a crossing: its track circuit is healthy and sees no train

_BOOT_AT = const(1)  # from 1 to 255, at random each time that the sender starts
_POINTS_AT = const(2)  # for each of two points: 2 bytes of count, 2 of speed, and its flags
_POINT_SIZE = const(5)


def put_counts(message: bytearray, boot: int, points: "list[DetectionPoint]") -> None:
    message[_BOOT_AT] = boot
    at = _POINTS_AT
    for point in points:
        put16(message, at, point.count)
        put16(message, at + 2, point.speed)
        message[at + 4] = point.flags
        at += _POINT_SIZE


def get_counts(message: bytearray, slot: int, point: "Point") -> None:
    if message[0] & COUNTS:
        at = _POINTS_AT + slot * _POINT_SIZE
        point.hear(message[_BOOT_AT], get16(message, at), get16(message, at + 2), message[at + 4])
    else:
        point.miss()


def put_verdict(message: bytearray, verdict: "array[int]") -> None:
    """A byte for each section's state, and two for each number of axles."""
    message[0] = VERDICT
    for k in range(INBOUND):
        message[1 + k] = verdict[k]
    for k in range(INBOUND, VERDICT_SIZE):
        put16(message, 2 * k - 2, verdict[k])


def get_verdict(message: bytearray, verdict: "array[int]") -> None:
    if message[0] & VERDICT:
        for k in range(VERDICT_SIZE):
            verdict[k] = message[1 + k] if k < INBOUND else get16(message, 2 * k - 2)
    else:
        fill_unknown(verdict)
