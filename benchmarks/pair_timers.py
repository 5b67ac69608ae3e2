"""Searches for a stick that outlives its timers on a quiet track.

Each end is first driven by every input, in every order, whether or not any train could give it.
Every two of the states so reached are then paired, and left with no train moving or on an island,
while the link fails and mends either way, and the units reboot, at any frame.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import product

from benchmarks.pair_model import End, Seen, booted, step
from crossbuck_fw.logic.sight import EMPTY, ON_ISLAND, QUIET, SILENT, TRAIN, VOUCHES

CLEAR_FRAMES, RELEASE_FRAMES = 2, 3
_BOTH = (False, True)
QUIET_TRACKS = (
    Seen(vacant=True),
    Seen(standing=True),
    Seen(standing=True, ringing=True, within_stick_ez=True, within_clear_ez=True),
)
FOR_EVER = 999
State = tuple[End, ...]


def every_sight() -> list[Seen]:
    sights = [Seen(ringing, True, True, True) for ringing in _BOTH]
    for ringing, near, inside, side in product(_BOTH, _BOTH, _BOTH, (-1, 0, 1)):
        base = Seen(ringing, False, near, inside, side=side)
        sights += [base, base._replace(closing=True), base._replace(receding=True)]
        sights.append(base._replace(standing=True))
    return [*sights, Seen(vacant=True)]


@cache
def reachable(form: str, switched: bool) -> list[End]:
    heard = [(QUIET, 0), (TRAIN, 0)]
    if form != "wire":
        heard += [(SILENT, 0), (TRAIN, ON_ISLAND), (TRAIN, VOUCHES), (TRAIN, VOUCHES | EMPTY)]
    inputs = list(product(every_sight(), heard, (SILENT, QUIET, TRAIN)[: 3 if switched else 1]))
    found = [booted(form, CLEAR_FRAMES, RELEASE_FRAMES)]
    known = set(found)
    for end in found:
        for after in {step.__wrapped__(end, *each) for each in inputs} - known:
            known.add(after)
            found.append(after)
    return found


@cache
def _afters(end: End, seen: Seen, code: int, switched: bool) -> frozenset[End]:
    """With the partner's code heard or lost, the switch normal or silent, or after a reboot."""
    heard = product(((code, 0), end.lost), (SILENT, QUIET)[: 1 + switched])
    boot = booted(end.form, CLEAR_FRAMES, RELEASE_FRAMES)
    return frozenset([boot, *[step(end, seen, *each) for each in heard]])


def _longest(starts: Iterable[State], nexts: Callable[[State], Iterable[State]]) -> tuple[int, int]:
    """The longest path, and how many states were searched."""
    lengths: dict[State, int] = {}

    def length(state: State) -> int:
        if state not in lengths:
            lengths[state] = FOR_EVER  # which is what a loop back to here would mean
            lengths[state] = min(FOR_EVER, 1 + max(map(length, nexts(state)), default=-1))
        return lengths[state]

    return max(map(length, starts)), len(lengths)


def longest_life(form: str, switched: bool = False) -> int:
    """The most frames that one stick stays set without a break, whatever its partner sends."""

    def nexts(state: State) -> Iterator[State]:
        for seen, code in product(QUIET_TRACKS, (QUIET, TRAIN)):
            yield from ((e,) for e in _afters(state[0], seen, code, switched) if e.stick.is_set)

    return _longest([(end,) for end in reachable(form, switched) if end.stick.is_set], nexts)[0]


def time_to_rest(form: str, switched: bool = False) -> tuple[int, int]:
    """The most frames until both sticks are clear together, and the pairs of states searched."""
    ends = reachable(form, switched)

    @cache
    def afters(end: End, code: int) -> frozenset[End]:
        return frozenset().union(*[_afters(end, seen, code, switched) for seen in QUIET_TRACKS])

    def nexts(state: State) -> Iterator[State]:
        a, b = state
        pairs = product(afters(a, b.sends[0]), afters(b, a.sends[0]))
        return ((x, y) for x, y in pairs if x.stick.is_set or y.stick.is_set)

    return _longest(product(ends, repeat=2), nexts)
