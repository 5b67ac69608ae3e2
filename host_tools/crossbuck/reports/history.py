"""A unit's history as a table, CSV or JSON."""

import csv
import json
import sys
from datetime import datetime

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from crossbuck.device.history import Cell, Row
from crossbuck.errors import printable
from crossbuck_fw.logic.caution import LEAST_WARNING_S

_HEADINGS = {
    "warning_s": "Warning\n(s)",
    "detection_mph": "Detected\n(mph)",
    "island_mph": "Island\n(mph)",
    "ez": "EZ",
    "ballast": "Ballast\n(ohm·kft)",
}


def is_short(move: Row) -> bool:
    """A shunt on the island while the maintenance input is closed is flagged too: it may be a train."""
    return float(str(move["warning_s"])) < LEAST_WARNING_S


def with_flags(fields: list[str], rows: list[Row]) -> tuple[list[str], list[Row]]:
    return [*fields, "short"], [row | {"short": is_short(row)} for row in rows]


def _plain(cell: Cell) -> float | str | None:
    return f"{cell:%Y-%m-%dT%H:%M:%SZ}" if isinstance(cell, datetime) else cell


def print_json(rows: list[Row]) -> None:
    for row in rows:
        print(json.dumps({field: _plain(cell) for field, cell in row.items()}))


def print_csv(fields: list[str], rows: list[Row]) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(fields)
    for row in rows:
        cells = [_plain(row.get(field)) for field in fields]
        # An event can start with a crossing's name, which a spreadsheet must not run as a formula.
        writer.writerow(f"'{c}" if isinstance(c, str) and c[:1] in "=+-@" else c for c in cells)


def print_table(fields: list[str], rows: list[Row]) -> None:
    shown = [field for field in fields if field not in ("boot", "time", "uptime_s", "short")]
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    table.add_column("Time (UTC)", no_wrap=True)
    for field in shown:
        heading = _HEADINGS.get(field, field.capitalize())
        table.add_column(heading, justify="right" if field in _HEADINGS else "left")
    for row in rows:
        cells = {f: "-" if row.get(f) is None else printable(row[f]) for f in shown}
        if row.get("short"):
            cells["warning_s"] = "SHORT " + cells["warning_s"]
        style = "bold red" if row.get("short") else ""
        table.add_row(_when(row), *map(Text, cells.values()), style=style)
    console = Console(highlight=False)
    if rows:
        console.print(table)
    if "short" in fields:
        short = sum(bool(row["short"]) for row in rows)
        moves = f"{len(rows)} train move{'s' * (len(rows) != 1)}"
        console.print(f"{moves}, {short or 'none'} with under {LEAST_WARNING_S} s of warning.")


def _when(row: Row) -> str:
    if row["time"]:
        return f"{row['time']:%Y-%m-%d %H:%M:%S}"
    return f"boot {row['boot']} + {row['uptime_s']} s"
