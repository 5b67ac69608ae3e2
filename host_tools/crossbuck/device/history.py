"""Reads a unit's history, and dates the records that it made before its clock was set."""

from datetime import datetime, timedelta

from crossbuck.device.client import Client
from crossbuck_fw.service.history import UNKNOWN

Cell = datetime | float | str | None
Row = dict[str, Cell]

_TEXT = ("source", "event")


def read(client: Client, kind: str) -> tuple[list[str], list[Row]]:
    """The fields and the rows of "trains" or "events", oldest first."""
    fields, rows = _parse(client.ask(f"history {kind}"))
    if not all(row["time"] for row in rows):
        events = rows if kind == "events" else _parse(client.ask("history events"))[1]
        back_fill(rows, events + rows)
    return fields, rows


def back_fill(rows: list[Row], witnesses: list[Row]) -> None:
    """From the first dated record of the same boot, so that every reading gives the same answer."""
    booted: dict[Cell, datetime] = {}
    for row in witnesses:
        if isinstance(row["time"], datetime):
            booted.setdefault(row["boot"], row["time"] - _uptime(row))
    for row in rows:
        if not row["time"] and row["boot"] in booted:
            row["time"] = booted[row["boot"]] + _uptime(row)


def _uptime(row: Row) -> timedelta:
    return timedelta(seconds=float(str(row["uptime_s"])))


def _parse(lines: list[str]) -> tuple[list[str], list[Row]]:
    fields = lines[0].split()
    rows = [zip(fields, line.split(None, len(fields) - 1), strict=False) for line in lines[1:]]
    return fields, [{field: _cell(field, text) for field, text in row} for row in rows]


def _cell(field: str, text: str) -> Cell:
    if field in _TEXT:
        return text
    if text == UNKNOWN:
        return None
    if field == "time":
        return datetime.fromisoformat(text)
    return float(text) if "." in text else int(text)
