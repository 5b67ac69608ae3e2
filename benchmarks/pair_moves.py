"""Searches every move of one or two trains for a DAX that is needed and withheld.

The line is a row of cells, and a train fills one. At each step each train goes on, stands or turns
back, the link may fail or mend, and either unit may reboot. A DAX is needed whenever a train moves
towards a unit's island along its outer approach.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import NamedTuple

from benchmarks.pair_model import End, Seen, booted, step

_FRAMES_A_STEP = 2  # there and back along the link


@dataclass(frozen=True)
class Line:
    """The west island is cell 0. Lengths are in cells."""

    spacing: int
    approach: int
    stick: int  # within this of an island is within the stick EZ


LINES = {"overlapping": Line(2, 3, 2), "gap": Line(6, 2, 1)}


class Train(NamedTuple):
    cell: int
    way: int  # 1 east, -1 west, 0 standing


class State(NamedTuple):
    ends: tuple[End, End]
    trains: tuple[Train, ...]
    spare: int  # trains that have yet to come
    cut: bool


@cache
def _seen(line: Line, trains: tuple[Train, ...], island: int, rings_within: int) -> Seen:
    near = sorted(
        (abs(t.cell - island), t) for t in trains if abs(t.cell - island) <= line.approach
    )
    if not near:
        return Seen(vacant=True)
    if near[0][0] == 0:
        return Seen(True, True, True, True)
    # The reading follows the nearest train that moves, unless a nearer one hides it.
    heard = [(d, t) for d, t in near if t.way and not _hidden(t, island, trains)]
    way = heard[0][1].way * (1 if heard[0][1].cell < island else -1) if heard else 0
    ringing = way > 0 and heard[0][0] <= rings_within
    return Seen(ringing, False, near[0][0] <= line.stick, True, False, way > 0, way < 0, way == 0)


def _hidden(train: Train, island: int, trains: tuple[Train, ...]) -> bool:
    return any(min(train.cell, island) < t.cell < max(train.cell, island) for t in trains)


@cache
def _moves(
    line: Line, trains: tuple[Train, ...], spare: int
) -> list[tuple[tuple[Train, ...], int]]:
    """A train stands for a step before it turns back. No two share a cell, or pass."""
    west, east = -line.approach - 1, line.spacing + line.approach + 1
    found = set()
    for ways in product(*[(t.way, 0) if t.way else (-1, 0, 1) for t in trains]):
        moved = [Train(t.cell + way, way) for t, way in zip(trains, ways, strict=True)]
        options = [(moved, spare)]
        options += [([Train(west + 1, 1), *moved], spare - 1)] * (spare > 0)
        options += [([*moved, Train(east - 1, -1)], spare - 1)] * (spare > 0)
        for some, left in options:
            if all(a.cell < b.cell for a, b in zip(some, some[1:], strict=False)):  # noqa: RUF007
                on = tuple(t for t in some if west < t.cell < east)
                found.add((on, left))
    return sorted(found)


@cache
def _settle(ends: tuple[End, End], seen: tuple[Seen, Seen], silent: bool) -> tuple[End, End]:
    a, b = ends
    for _ in range(_FRAMES_A_STEP):
        a, b = (
            step(a, seen[0], a.lost if silent else b.sends),
            step(b, seen[1], b.lost if silent else a.sends),
        )
    return a, b


def _afters(state: State, line: Line, boot: End, faults: bool) -> Iterator[State]:
    a, b = state.ends
    troubles = [((a, b), state.cut)]
    troubles += [((a, b), not state.cut), ((boot, b), state.cut), ((a, boot), state.cut)] * faults
    for trains, spare in _moves(line, state.trains, state.spare):
        between = boot.form == "pso" and any(0 < t.cell < line.spacing for t in trains)
        for rings_within in (1, line.approach):  # slow, and at line speed
            seen = (
                _seen(line, trains, 0, rings_within),
                _seen(line, trains, line.spacing, rings_within),
            )
            for ends, cut in troubles:
                yield State(_settle(ends, seen, cut or between), trains, spare, cut)


def _kind(state: State, line: Line) -> str:
    """What else is on the line while the west unit withholds a needed DAX; empty if it does not."""
    if not state.ends[0].suppresses or not state.trains:
        return ""
    first, *others = state.trains
    if first.cell >= 0 or first.way != 1:
        return ""
    if not others:
        return "the only train in sight"
    other = others[0]
    place = (
        "at or beyond the far island" if other.cell >= line.spacing else "short of the far island"
    )
    return "another is " + ("standing " + place, "moving away " + place, "coming at it")[other.way]


def withheld(
    form: str, line: Line, trains: int, faults: bool
) -> tuple[dict[str, list[State]], int]:
    """Each kind of move that withholds a DAX, with its shortest example, and the states searched."""
    boot = booted(form, 2 * _FRAMES_A_STEP + 1, 4 * _FRAMES_A_STEP, line.approach >= line.spacing)
    vacant = (Seen(vacant=True),) * 2
    found = [State(_settle((boot, boot), vacant, False), (), trains, False)]
    before: dict[State, State | None] = {found[0]: None}
    examples: dict[str, list[State]] = {}
    for state in found:
        if (kind := _kind(state, line)) and kind not in examples:
            examples[kind] = [state]
            while earlier := before[examples[kind][0]]:
                examples[kind].insert(0, earlier)
        for after in _afters(state, line, boot, faults):
            if after not in before:
                before[after] = state
                found.append(after)
    return examples, len(found)


def story(states: list[State]) -> str:
    """Each step's trains, as a cell and an arrow."""
    steps = [
        " ".join(f"{t.cell}{'.><'[t.way]}" for t in state.trains) + " cut" * state.cut
        for state in states
    ]
    return " | ".join(steps[1:])


def is_a_meet(states: list[State], line: Line) -> bool:
    """Had another train come at the west unit from beyond the far island?"""
    return any(t.cell > line.spacing and t.way < 0 for state in states for t in state.trains)


def forget() -> None:
    """For when the firmware has been changed under it."""
    step.cache_clear()
    _settle.cache_clear()
