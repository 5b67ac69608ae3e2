"""Reads a scenario's [[expect]] tables. docs/rig.md describes them; rig/judge.py applies them."""

from dataclasses import dataclass

from crossbuck.site.section import Section
from crossbuck_fw import faults

_FORMS = {
    "warning_s": ("crossing", "train"),
    "at": ("crossing", "signal", "value"),
    "between": ("crossing", "signal", "value"),
    "within": ("crossing", "signal", "value"),
    "count": ("crossing", "signal", "value"),
    "order": ("crossing",),
    "unsafe": ("crossing",),
}
KEYS = {"name", *_FORMS}.union(*_FORMS.values())
ON, OFF = "on", "off"
_SYNONYMS = {"true": ON, "false": OFF, "none": OFF}
_MOST_STEPS = 200


@dataclass(frozen=True)
class State:
    """A signal's value at one crossing. ON stands for any value but false or null."""

    crossing: str
    signal: str
    value: str

    def __str__(self) -> str:
        return f"{self.crossing} {self.signal} {self.value}"


@dataclass(frozen=True)
class Expectation:
    form: str  # one of _FORMS
    text: str  # as a report names it
    crossings: tuple[str, ...]
    states: tuple[State, ...] = ()  # one for each crossing; or, for `order`, its steps
    least: float = 0  # seconds, or a count
    most: float = 0
    train: str = ""


def read_expectation(
    section: Section, crossings: list[str], trains: list[str], duration: float
) -> Expectation:
    given = [form for form in _FORMS if form in section]
    if len(given) != 1:
        raise section.error(
            f"needs one of {', '.join(_FORMS)}, but has {' and '.join(given) or 'none'}."
        )
    form = given[0]
    for key in sorted(KEYS - {"name", form, *_FORMS[form]}):
        if key in section:
            raise section.error(f"{form} does not go with {key}, only {', '.join(_FORMS[form])}.")
    chosen = (section.one_of("crossing", crossings),) if "crossing" in section else tuple(crossings)
    where = chosen[0] if len(chosen) == 1 else "every crossing"
    states: tuple[State, ...] = ()
    least, most, train = 0.0, 0.0, ""
    if form == "unsafe":
        if not section.flag("unsafe"):
            raise section.wrong("unsafe", "says nothing: every run must be safe unless it is true")
        text = "the run is unsafe" + f" at {where}" * ("crossing" in section)
    elif form == "warning_s":
        least, most = _span(section, form, float("inf"))
        train = section.one_of("train", trains) if "train" in section else ""
        text = f"{where} gives {train or 'every train'} {least:g} to {most:g} s of warning"
    elif form == "order":
        states = _steps(section, crossings, chosen, trains)
        text = ", then ".join(map(str, states))
    else:
        signal, value = section.text("signal"), str(section.raw("value"))
        states = tuple(_state(section, name, signal, value, trains) for name in chosen)
        least, most, when = _when(section, form, duration)
        if states[0].signal == "arrival" and form in ("at", "between"):
            raise section.error("an arrival is a moment, so it goes with within or count.")
        text = f"{where} {states[0].signal} {states[0].value} {when}"
    return Expectation(form, section.text("name", text), chosen, states, least, most, train)


def _when(section: Section, form: str, duration: float) -> tuple[float, float, str]:
    if form == "at":
        at = section.number("at", 0, duration)
        return at, at, f"at {at:g} s"
    if form == "count":
        count = section.number("count", 0, 1e6)
        if count % 1:
            raise section.wrong("count", "must be a whole number")
        return count, count, {0: "never", 1: "once"}.get(int(count), f"{count:g} times")
    first, last = _span(section, form, duration)
    words = "throughout" if form == "between" else "comes within"
    return first, last, f"{words} {first:g} to {last:g} s"


def _span(section: Section, key: str, limit: float) -> tuple[float, float]:
    match section.raw(key):
        case [int() | float() as least, int() | float() as most] if 0 <= least <= most:
            if most > limit:
                raise section.wrong(key, f"goes past the end of the run, at {limit:g} s")
            return float(least), float(most)
    raise section.wrong(key, "must be two numbers of seconds, the lesser first: [20, 35]")


def _steps(
    section: Section, crossings: list[str], chosen: tuple[str, ...], trains: list[str]
) -> tuple[State, ...]:
    steps = section.raw("order")
    if not isinstance(steps, list) or not 2 <= len(steps) <= _MOST_STEPS:
        raise section.wrong("order", f"must be a list of 2 to {_MOST_STEPS} changes")
    states = []
    for step in map(str.strip, map(str, steps)):
        named = max(
            (name for name in crossings if step.lower().startswith(name.lower() + " ")),
            key=len,
            default="",
        )
        rest = step[len(named) :].strip()
        # A crossing's name in `dax:NAME` may have spaces in it, and so may a train's.
        words = rest.rsplit(None, 1) if ":" in rest.partition(" ")[0] else rest.split(None, 1)
        if len(words) != 2 or not (named or len(chosen) == 1):
            raise section.error(
                f'order has "{step}". Each change is a crossing, a signal and a value, as in'
                f' "{crossings[0]} warning on".'
            )
        states.append(_state(section, named or chosen[0], words[0], words[1], trains))
    return tuple(states)


def _state(section: Section, crossing: str, signal: str, value: str, trains: list[str]) -> State:
    signal, word = signal.lower(), value.strip().lower()
    word = _SYNONYMS.get(word, word)
    if word in (ON, OFF):
        return State(crossing, signal, word)
    if signal == "arrival":
        value = section.one_of("arrival", trains, value)
    known = [name for name, _ in faults.DECLARED]
    if signal == "fault" and word not in known:
        raise section.error(f'there is no fault "{value}". There are {", ".join(known)}.')
    return State(crossing, signal, value.strip())
