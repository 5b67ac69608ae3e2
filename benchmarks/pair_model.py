"""A Bi-DAX pair's real Stick and Evidence, as values that a search can step and compare."""

from functools import cache
from typing import NamedTuple

from crossbuck_fw.logic.evidence import Evidence
from crossbuck_fw.logic.sight import QUIET, SILENT, TRAIN, VOUCHES, Sight
from crossbuck_fw.logic.stick import Stick

FORMS = ("vital-io", "pso", "wire")
Heard = tuple[int, int]  # a code, and what is said beside it


class Seen(NamedTuple):
    """A Sight, less what is heard."""

    ringing: bool = False
    island: bool = False
    within_stick_ez: bool = False
    within_clear_ez: bool = False
    vacant: bool = False
    closing: bool = False
    receding: bool = False
    standing: bool = False
    side: int = 0


class End:
    """One state of one unit. Equal states are the same object, so that comparing them is quick."""

    def __init__(self, form: str, stick: Stick, evidence: Evidence | None) -> None:
        self.form, self.stick, self.evidence = form, stick, evidence
        says = evidence.says if evidence and form != "wire" else 0
        self.sends: Heard = (TRAIN, says) if stick.output else (QUIET, says & ~VOUCHES)
        self.lost: Heard = (QUIET if form == "wire" else SILENT, 0)  # what a cut link reads as
        self.suppresses = bool(evidence and evidence.suppresses)


_ENDS: dict[object, End] = {}


def _end(form: str, stick: Stick, evidence: Evidence | None) -> End:
    key = (form, *vars(stick).values(), *(vars(evidence).values() if evidence else ()))
    if key not in _ENDS:
        _ENDS[key] = End(form, stick, evidence)
    return _ENDS[key]


def booted(form: str, clear_frames: int, release_frames: int, overlaps: bool | None = None) -> End:
    """With no word on whether the approaches overlap the islands, it has only the stick."""
    evidence = None
    if overlaps is not None:
        evidence = Evidence(form == "pso", form == "wire", clear_frames, overlaps)
    return _end(form, Stick(form == "pso", clear_frames, release_frames), evidence)


@cache
def step(end: End, seen: Seen, heard: Heard, switch: int = SILENT) -> End:
    sight, stick = Sight(), Stick.__new__(Stick)
    vars(sight).update(seen._asdict(), partner=heard[0], partner_says=heard[1], switch=switch)
    vars(stick).update(vars(end.stick))
    stick.update(sight)
    evidence = None
    if end.evidence:
        evidence = Evidence.__new__(Evidence)
        vars(evidence).update(vars(end.evidence))
        evidence.update(sight, stick)
    return _end(end.form, stick, evidence)
