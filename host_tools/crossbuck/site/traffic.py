"""Reads a scenario's [[train]], [[fault]] and [[command]] tables."""

import math
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from crossbuck.site.scenario import Command
from crossbuck.site.section import Section
from crossbuck.world.layout import Fault
from crossbuck.world.trains import Run, Train
from crossbuck.world.world import OPEN_OHMS

LONGEST_S = 31 * 86400
TRAIN_KEYS = (
    "name",
    "heading",
    "head",
    "length",
    "speed",
    "moves",
    "recorded",
    "shunt",
    "axles",
    "joins_at",
    "leaves_at",
    "cab",
)

# Beside `from` and `until`, each kind has these keys. The first, if it has a range, is its value.
FAULTS: dict[str, tuple[str, ...]] = {
    "loss-of-shunt": ("train", "period"),
    "broken-rail": ("position", "period"),
    "bad-bond": ("resistance", "position", "ramp", "period"),
    "false-shunt": ("resistance", "position", "ramp", "period"),
    "termination": ("resistance", "crossing", "west_of", "east_of", "ramp"),
    "ballast": ("ballast", "west_of", "east_of", "ramp"),
    "hum": ("volts", "ramp", "period"),
    "mains-wander": ("frequency", "period"),
    "interference": ("volts", "frequency", "ramp", "period"),
    "maintenance": ("crossing",),  # no fault, but it too has a time: the input is closed
    "link-down": ("crossing", "part", "period"),
    "power-cut": ("crossing", "part"),
    "track-circuit": ("crossing", "part", "period"),
    "stuck-gate": ("crossing",),
    "blind-point": ("crossing", "part", "period"),
    "noisy-point": ("crossing", "part", "period"),
    "drifting-point": ("crossing", "part", "period"),
}
_STRIKES = {"track-circuit": "circuit", "stuck-gate": "gate"} | dict.fromkeys(
    ("blind-point", "noisy-point", "drifting-point"), "point"
)
_VALUES = {"resistance": (0.001, OPEN_OHMS), "ballast": (0.1, 1e4), "volts": (0.0, 100.0)}
FAULT_KEYS = {"kind", "from", "until"}.union(*FAULTS.values())


def read_train(section: Section, place: int, folder: Path, switches: dict[str, float]) -> Train:
    length = section.length("length", 1000, least=6)
    if length > 5 * 5280:
        raise section.wrong("length", "must be at most 5 mi")
    heading = 1 if section.choice("heading", ("east", "west")) == "east" else -1
    main_line = [-heading * math.inf, heading * math.inf]
    for end, key in enumerate(("joins_at", "leaves_at")):
        if key in section:
            main_line[end] = switches[section.one_of(key, switches)]
    return Train(
        name=section.name("name", f"train {place}"),
        heading=heading,
        head=section.length("head"),
        length=length,
        run=_read_run(section, folder),
        shunt=section.number("shunt", 0.0001, math.inf, 0.06),
        every_axle=section.choice("axles", ("nearest", "every"), "nearest") == "every",
        main_line=(min(main_line), max(main_line)),
    )


def _read_run(section: Section, folder: Path) -> Run:
    given = [key for key in ("speed", "moves", "recorded") if key in section]
    if len(given) != 1:
        raise section.error(
            f"needs one of speed, moves and recorded, but has {' and '.join(given) or 'none'}."
        )
    if given == ["speed"]:
        return Run.steady(section.speed("speed"))
    if given == ["recorded"]:
        from crossbuck.site.recorded import read_run  # SciPy is slow to load

        return read_run(folder / section.text("recorded").replace("\\", "/"))
    moves = section.sections("moves", ("at", "speed"), 10_000)
    times = [move.number("at", 0, LONGEST_S) for move in moves]
    if not moves:
        raise section.error("moves is empty.")
    for move, before, at in zip(moves[1:], times, times[1:], strict=False):
        if at <= before:
            raise move.wrong("at", "must be later than the move before")
    return Run(np.array(times), np.array([move.speed("speed") for move in moves]))


def read_command(section: Section, crossings: list[str]) -> Command:
    line = section.text("line")
    if not line.isprintable() or not 0 < len(line.encode()) <= 150:
        raise section.wrong("line", "must be one line, of up to 150 characters")
    return Command(section.number("at", 0, LONGEST_S), _crossing(section, crossings), line)


def _crossing(section: Section, crossings: list[str]) -> str:
    """It need not be named where there is only one."""
    return (
        section.one_of("crossing", crossings)
        if "crossing" in section or crossings[1:]
        else crossings[0]
    )


def read_fault(
    section: Section,
    crossings: list[str],
    trains: list[str],
    parts: Mapping[str, str] | None = None,
) -> Fault:
    kind = section.choice("kind", FAULTS)
    keys = FAULTS[kind]
    for key in sorted(FAULT_KEYS - {"kind", "from", "until", *keys}):
        if key in section:
            raise section.error(
                f"a {kind} fault has no {key}. It has from, until, {', '.join(keys)}."
            )
    start = section.number("from", 0, LONGEST_S, 0)
    until = section.number("until", 0, math.inf, math.inf)
    if until <= start:
        raise section.wrong("until", "must be later than from")
    crossing = _crossing(section, crossings) if "crossing" in keys else ""
    if "part" in section or kind in _STRIKES:
        crossing += "/" + _read_part(section, kind, crossing, parts or {})
    return Fault(
        kind=kind,
        start=start or -math.inf,  # what is wrong at time 0 was wrong before
        until=until,
        position=section.length("position") if "position" in keys else 0,
        crossing=crossing,
        train=section.one_of("train", trains) if "train" in section else "",
        value=section.number(keys[0], *_VALUES[keys[0]]) if keys[0] in _VALUES else OPEN_OHMS,
        period=section.number("period", 0.05, LONGEST_S, 0),
        ramp=section.number("ramp", 0, LONGEST_S, 0),
        span=(section.length("east_of", -math.inf), section.length("west_of", math.inf)),
        hz=section.number("frequency", 0, 24000) if "frequency" in keys else 0,
    )


def _read_part(section: Section, kind: str, crossing: str, parts: Mapping[str, str]) -> str:
    fitting = sorted(
        name.removeprefix(f"{crossing}/")
        for name, part in parts.items()
        if name.startswith(f"{crossing}/") and part == _STRIKES.get(kind, "unit")
    )
    if not fitting:
        raise section.error(f'crossing "{crossing}" has no part that a {kind} fault could strike.')
    return section.choice("part", fitting, None if fitting[1:] else fitting[0])
