"""Reads a recorded run: a time column, and distance, speed, or latitude and longitude."""

import re
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
from scipy.ndimage import median_filter

from crossbuck.errors import InputError, notice
from crossbuck.site.quantities import LENGTHS, METRE, MPH, SPEEDS, quantity, unit_size
from crossbuck.site.section import FASTEST_MPH
from crossbuck.site.sheet import Sheet, read_sheet, words
from crossbuck.world.trains import Floats, Run

_NAMES = {
    "time": ("time", "t", "timestamp", "datetime", "seconds", "elapsed", "utc"),
    "distance": ("distance", "dist", "position", "odometer", "s"),
    "speed": ("speed", "velocity", "v"),
    "latitude": ("latitude", "lat"),
    "longitude": ("longitude", "lon", "long", "lng"),
}
_TIME_UNITS = {"ms": 0.001, "min": 60.0, "h": 3600.0}
_QUALIFIERS = {"s", "sec", "seconds", "deg", "degrees", "utc", "stamp", "dd", *_TIME_UNITS}
_MOST_MEGABYTES = 100
_HARDEST_FT_S2 = 2 * METRE  # no train changes speed faster
_FIX_NOISE_FT_S = 1.5 * METRE


def read_run(path: Path) -> Run:
    wanted = "a time column, and distance, speed, or latitude and longitude"
    sheet = read_sheet(path, _is_heading, wanted, _MOST_MEGABYTES)
    columns = _columns(sheet.headings)
    kind = next(k for k in ("distance", "latitude", "speed") if k in columns)
    used = [columns[k] for k in (["time", kind] + ["longitude"] * (kind == "latitude"))]
    empty = [line for line, row in sheet.rows if not all(row[column] for column in used)]
    if empty:
        notice(f"{path}: {_lines(empty)} left out, for an empty cell.")
        sheet.rows = [(line, row) for line, row in sheet.rows if all(row[c] for c in used)]
    if len(sheet.rows) < 2:
        raise InputError(f"{path}: a run needs at least two rows.")
    times = _times(sheet, columns["time"])
    lines = np.array([line for line, _ in sheet.rows])
    if kind == "speed":
        return _repaired(path, times, _with_unit(sheet, columns[kind], SPEEDS), lines)
    if kind == "distance":
        steps = np.diff(_with_unit(sheet, columns[kind], LENGTHS))
        steps *= 1 if steps.sum() >= 0 else -1  # a falling milepost is still forwards
    else:
        steps = _steps_over_ground(sheet, columns["latitude"], columns["longitude"])
    return _repaired(path, (times[1:] + times[:-1]) / 2, steps / np.diff(times), lines[1:])


def _columns(headings: list[str]) -> dict[str, int]:
    found: dict[str, int] = {}
    for column, heading in enumerate(headings):
        first, *rest = words(heading) or [""]
        if not rest or rest[-1] in _QUALIFIERS or _heading_unit(heading, LENGTHS | SPEEDS):
            found |= {k: column for k, names in _NAMES.items() if first in names and k not in found}
    if "longitude" not in found:
        found.pop("latitude", None)
    return found


def _is_heading(headings: list[str]) -> bool:
    columns = _columns(headings)
    return "time" in columns and bool(columns.keys() & {"distance", "speed", "latitude"})


def _heading_unit(heading: str, units: dict[str, float]) -> float | None:
    rest = [word for word in words(heading)[1:] if word not in ("in", "per")]
    return unit_size("/".join(rest), units) or unit_size("".join(rest), units)


def _with_unit(sheet: Sheet, column: int, units: dict[str, float]) -> Floats:
    size = _heading_unit(sheet.headings[column], units)
    if size:
        return np.array([size * sheet.number(line, row, column) for line, row in sheet.rows])
    values = []
    for line, row in sheet.rows:
        try:
            values.append(quantity(row[column], units, sheet.decimal_comma))
        except ValueError:
            example = f"{sheet.headings[column]} ({next(iter(units))})"
            cause = f'has no unit. Put one of {", ".join(units)} in the heading, as in "{example}"'
            raise sheet.error(line, column, row[column], cause) from None
    return np.array(values)


def _times(sheet: Sheet, column: int) -> Floats:
    """Seconds from the first row. A row that repeats the one before is dropped."""
    scale = _TIME_UNITS.get(words(sheet.headings[column])[-1], 1.0)
    times: list[float] = []
    rows: list[tuple[int, list[str]]] = []
    for line, row in sheet.rows:
        text = row[column]
        time = (
            _moment(sheet, line, column, text)
            if ":" in text
            else scale * sheet.number(line, row, column)
        )
        if (
            times and ":" in text and 0 <= time < times[-1] - 43200 < 43200
        ):  # a clock passed midnight
            time += 86400
        if rows and row == rows[-1][1]:
            continue
        if times and time <= times[-1]:
            raise sheet.error(line, column, text, "is not later than the row before")
        times.append(time)
        rows.append((line, row))
    if len(rows) < 2:
        raise InputError(f"{sheet.path}: a run needs at least two different rows.")
    sheet.rows = rows
    if 20_000 < times[0] < 80_000 and np.median(np.diff(times)) < 0.001:  # a spreadsheet's days
        times = [time * 86400 for time in times]
    return np.array([time - times[0] for time in times])


def _moment(sheet: Sheet, line: int, column: int, text: str) -> float:
    try:
        moment = datetime.fromisoformat(text.replace(",", ".").upper())
        return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    except ValueError:
        pass
    # Any other date is passed over, since day and month may be either way round.
    clock = re.search(r"(?:(\d{1,2}):)?(\d{1,2}):(\d\d(?:[.,]\d+)?)\s*([ap]m)?$", text.lower())
    if not clock:
        raise sheet.error(
            line, column, text, "is not a time. Write seconds, or 2024-05-01T09:30:00"
        )
    hours = int(clock[1] or 0) % 12 + 12 * (clock[4] == "pm") if clock[4] else int(clock[1] or 0)
    return 3600 * hours + 60 * int(clock[2]) + float(clock[3].replace(",", "."))


def _steps_over_ground(sheet: Sheet, latitude: int, longitude: int) -> Floats:
    for column, most in ((latitude, 90), (longitude, 180)):
        for line, row in sheet.rows:
            if abs(sheet.number(line, row, column)) > most:
                raise sheet.error(line, column, row[column], f"must be degrees, within {most}")
    north, east = np.radians(
        [[sheet.number(*row, column) for row in sheet.rows] for column in (latitude, longitude)]
    )
    # The WGS 84 ellipsoid's two radii of curvature, which are exact for steps this short.
    flattened = 1 - 0.00669438 * np.sin(north[1:]) ** 2
    across = 6378137 / np.sqrt(flattened)
    along = across * (1 - 0.00669438) / flattened
    metres = np.hypot(along * np.diff(north), across * np.cos(north[1:]) * np.diff(np.unwrap(east)))
    return np.asarray(metres * METRE)


def _repaired(path: Path, times: Floats, speeds: Floats, lines: Floats) -> Run:
    """Replaces each speed that no train could reach from its neighbours'."""
    reach = 7
    typical = median_filter(speeds, size=min(2 * reach + 1, len(speeds)), mode="mirror")
    step_s = float(np.median(np.diff(times))) if len(times) > 1 else 1.0
    wrong = np.abs(speeds - typical) > _FIX_NOISE_FT_S + _HARDEST_FT_S2 * step_s * 2
    wrong |= np.abs(speeds) > FASTEST_MPH * MPH
    if wrong.mean() > 0.25:
        raise InputError(
            f"{path}: {_lines(lines[wrong].tolist())} imply impossible speeds. Check the units."
        )
    if wrong.any():
        notice(
            f"{path}: {_lines(lines[wrong].tolist())} jump at an impossible speed, "
            "and were repaired from the rows around."
        )
    return Run(times, np.interp(times, times[~wrong], speeds[~wrong]))


def _lines(lines: list[int]) -> str:
    more = f" and {len(lines) - 12} more" if len(lines) > 12 else ""
    return f"line{'s' * (len(lines) > 1)} {', '.join(map(str, lines[:12]))}{more}"
