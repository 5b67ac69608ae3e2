"""Holds a run's records against its scenario's expectations."""

from collections.abc import Sequence
from dataclasses import dataclass

from crossbuck.rig.records import Record, Value
from crossbuck.site.expect import OFF, ON, Expectation, State
from crossbuck_fw.logic.caution import LEAST_WARNING_S

_ONLY_WHEN_THEY_HAPPEN = (
    "arrival",
    "unprotected",
    "console",
)  # every other signal has a first value


@dataclass(frozen=True)
class Verdict:
    expected: str
    failure: str  # what happened in its place; empty if it held


class _UnmetError(Exception):
    pass


def judge(expectations: Sequence[Expectation], records: Sequence[Record]) -> list[Verdict]:
    verdicts = []
    for expectation in expectations:
        try:
            _CHECKS[expectation.form](expectation, records)
            verdicts.append(Verdict(expectation.text, ""))
        except _UnmetError as unmet:
            verdicts.append(Verdict(expectation.text, str(unmet)))
    return verdicts


def safety(expectations: Sequence[Expectation], records: Sequence[Record]) -> Verdict:
    """What every scenario expects without saying so, except where it says `unsafe = true`."""
    excused = {name for e in expectations if e.form == "unsafe" for name in e.crossings}
    failures = [
        _warned(record)
        if record.signal == "arrival"
        else f"{record.crossing} was open with a train on it at {record.t:g} s"
        for record in records
        if record.unsafe and record.crossing not in excused
    ]
    expected = f"no {'other ' * bool(excused)}train has under {LEAST_WARNING_S} s of warning"
    return Verdict(expected, failures[0] if failures else "")


def _warned(arrival: Record) -> str:
    return f"{arrival.crossing} gave {arrival.value} {arrival.warning_s:.1f} s, at {arrival.t:g} s"


def _word(value: Value) -> str:
    return ON if value is True else str(value) if value else OFF


def _is(state: State, value: Value) -> bool:
    return bool(value) if state.value == ON else _word(value).lower() == state.value.lower()


def _history(state: State, records: Sequence[Record]) -> list[Record]:
    """A signal or value that cannot occur fails, or a slip of the pen would pass as "never"."""
    here = [record for record in records if record.crossing == state.crossing]
    found = [record for record in here if record.signal.lower() == state.signal]
    if not found and state.signal not in _ONLY_WHEN_THEY_HAPPEN:
        signals = ", ".join(sorted({record.signal for record in here}))
        raise _UnmetError(f"{state.crossing} has no signal {state.signal}, only {signals}")
    if found and isinstance(found[0].value, bool) and state.value not in (ON, OFF):
        raise _UnmetError(f"{state.signal} is only ever on or off")
    return found


def _changes(state: State, records: Sequence[Record]) -> list[float]:
    """When it took the value. Every signal is taken to have been off before the run."""
    times, before = [], _is(state, None)
    for record in _history(state, records):
        now = _is(state, record.value)
        if now and (not before or record.signal in ("arrival", "console")):
            times.append(record.t)
        before = now
    return times


def _came(state: State, times: list[float]) -> str:
    if not times:
        return f"{state} never came"
    shown = ", ".join(f"{t:g}" for t in times[:6]) + ", ..." * (len(times) > 6)
    return f"{state} came at {shown} s"


def _holds(expected: Expectation, records: Sequence[Record]) -> None:
    for state in expected.states:
        history = _history(state, records)
        earlier = [None, *[r.value for r in history if r.t <= expected.least]]
        during = [(r.t, r.value) for r in history if expected.least < r.t <= expected.most]
        for t, value in [(expected.least, earlier[-1]), *during]:
            if not _is(state, value):
                raise _UnmetError(f"{state.crossing} {state.signal} was {_word(value)} at {t:g} s")


def _within(expected: Expectation, records: Sequence[Record]) -> None:
    for state in expected.states:
        times = _changes(state, records)
        if not any(expected.least <= t <= expected.most for t in times):
            raise _UnmetError(_came(state, times))


def _count(expected: Expectation, records: Sequence[Record]) -> None:
    for state in expected.states:
        times = _changes(state, records)
        if len(times) != expected.least:
            raise _UnmetError(_came(state, times))


def _order(expected: Expectation, records: Sequence[Record]) -> None:
    """Changes in the same frame have no order among themselves, so either passes."""
    now, used, before = 0.0, set(), ""
    for state in expected.states:
        times = _changes(state, records)
        later = [t for t in times if t >= now and (state, t) not in used]
        if not later:
            raise _UnmetError(_came(state, times) + (before if times else ""))
        now = later[0]
        used.add((state, now))
        before = f", but not after {state} at {now:g} s"


def _warning_time(expected: Expectation, records: Sequence[Record]) -> None:
    for crossing in expected.crossings:
        arrivals = [
            (record, record.warning_s)
            for record in records
            if record.warning_s is not None
            and record.crossing == crossing
            and expected.train in ("", record.value)
        ]
        if not arrivals:
            raise _UnmetError(f"{expected.train or 'a train'} never reached {crossing}")
        for arrival, seconds in arrivals:
            if not expected.least <= seconds <= expected.most:
                raise _UnmetError(_warned(arrival))


def _unsafe(expected: Expectation, records: Sequence[Record]) -> None:
    if not any(record.unsafe and record.crossing in expected.crossings for record in records):
        raise _UnmetError("it was safe")


_CHECKS = {
    "at": _holds,
    "between": _holds,
    "within": _within,
    "count": _count,
    "order": _order,
    "warning_s": _warning_time,
    "unsafe": _unsafe,
}
