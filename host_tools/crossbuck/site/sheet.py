"""Reads a CSV file as spreadsheets and people save it."""

import csv
import io
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from crossbuck.errors import InputError, notice
from crossbuck.site.quantities import number
from crossbuck.site.text import read_text

_TITLE_ROWS = 30
_TOTAL = re.compile(r"(grand )?(totals?|sum):?", re.IGNORECASE)


@dataclass
class Sheet:
    path: Path
    headings: list[str]
    rows: list[tuple[int, list[str]]]  # each with its line number, and as long as the headings
    decimal_comma: bool | None

    def error(self, line: int, column: int, value: str, cause: str) -> InputError:
        shown = value[:60].replace("\n", "\\n")
        return InputError(f'{self.path}: line {line}: {self.headings[column]} "{shown}" {cause}.')

    def number(self, line: int, row: list[str], column: int) -> float:
        try:
            return number(row[column], self.decimal_comma)
        except ValueError as error:
            raise self.error(line, column, row[column], str(error)) from None


def words(heading: str) -> list[str]:
    """ "Speed (km/h)" and "speed_kmh" both start with "speed", and end with their unit."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)
    return re.findall(r"[a-z0-9/]+", spaced.lower())


def read_sheet(
    path: Path, is_heading: Callable[[list[str]], bool], wanted: str, most_megabytes: int
) -> Sheet:
    """The heading row is the first that `is_heading` accepts, under any of the usual separators."""
    text = read_text(path, most_megabytes)
    for separator in ",;\t|":
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        try:
            for row in reader:
                if is_heading(headings := [cell.strip() for cell in row]):
                    rows = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
                    return _sheet(path, headings, rows, separator)
                if reader.line_num > _TITLE_ROWS:
                    break
        except csv.Error as error:
            raise InputError(f"{path}: line {reader.line_num}: {error}.") from None
    raise InputError(f"{path}: no heading row was found. It needs {wanted}.")


def _sheet(
    path: Path, headings: list[str], rows: list[tuple[int, list[str]]], separator: str
) -> Sheet:
    kept = []
    for line, cells in rows:
        if any(cells[len(headings) :]):
            raise InputError(f"{path}: line {line}: has more cells than there are headings.")
        if any(cells) and cells != headings and not cells[0].startswith("#"):
            kept.append((line, cells + [""] * (len(headings) - len(cells))))
    if kept and _TOTAL.fullmatch(next(filter(None, kept[-1][1]))):
        notice(f"{path}: line {kept.pop()[0]} is taken for a row of totals, and left out.")
    commas = any(
        re.fullmatch(r"-?\d+,(\d{1,2}|\d{4,})|-?0,\d+", c) for _, cells in kept for c in cells
    )
    points = any(re.fullmatch(r"-?[\d,]+\.(\d{1,2}|\d{4,})", c) for _, cells in kept for c in cells)
    return Sheet(
        path, headings, kept, True if commas else False if points or separator == "," else None
    )
