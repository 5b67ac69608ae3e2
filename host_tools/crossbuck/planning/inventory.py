"""Reads the roads of one line: from an FRA crossing inventory, or a plain list of positions."""

import difflib
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from crossbuck.errors import InputError, notice
from crossbuck.site.quantities import LENGTHS, MPH, SPEEDS, quantity, unit_size
from crossbuck.site.section import FARTHEST_FT
from crossbuck.site.sheet import Sheet, read_sheet, words
from crossbuck_fw.service.setting import Name

MOST_ROADS = 2000
_MOST_MEGABYTES = 300  # the whole national inventory, with a good share of its columns
_ONE_TRACK_FT, _EACH_MORE_TRACK_FT = 35, 15

# Each column's headings, without case or spaces, best first. Both of the FRA's spellings are here.
_HEADINGS = {
    "name": ("crossingid", "crossingnumber", "inventorynumber", "name", "id", "crossing"),
    "milepost": ("railroadmilepostnumber", "railroadmilepost", "milepost", "mp"),
    "position": ("position", "distance", "chainage"),
    "speed": ("maximumtimetablespeed", "maxttspd", "linespeed", "speed"),
    "usual_speed": ("maximumspeedrangeovercrossing", "maxspd"),
    "subdivision": ("railroadsubdivision", "rrsubdiv", "subdivision"),
    "railroad": ("railroadcode", "railroad"),
    "street": ("street", "road"),
    "grade": ("crossingposition",),
    "closed": ("crossingclosed", "closed"),
    "tracks": ("numberofmaintracks", "tracks"),
    "surface": ("crossingsurfacelength", "surfacelength", "surface"),
    "clearance": ("clearancedistance", "clearance"),
}
_UNITS = {"position": LENGTHS, "surface": LENGTHS, "clearance": LENGTHS, "speed": SPEEDS}
_YES, _NO = ("yes", "y", "true", "1", "closed", "x"), ("no", "n", "false", "0", "open", "")
_AT_GRADE, _SEPARATED = ("atgrade", "1", ""), ("rrunder", "rrover", "2", "3")


@dataclass(frozen=True)
class Road:
    name: str
    position: float
    mph: float = 0  # 0 where none is given
    surface: float = 0  # feet along the track
    clearance: float = _ONE_TRACK_FT  # feet along the road, that a vehicle must travel to be clear
    street: str = ""


def read_roads(path: Path, subdivision: str | None, railroad: str | None = None) -> list[Road]:
    """The open, at-grade crossings, from west to east."""
    sheet = read_sheet(
        path,
        lambda headings: bool({"milepost", "position"} & set(_columns(headings))),
        "a Railroad Milepost Number or a position column",
        _MOST_MEGABYTES,
    )
    columns = _columns(sheet.headings)
    rows = [_Row(sheet, columns, line, cells) for line, cells in sheet.rows]
    rows = _choose(path, rows, "subdivision", subdivision)
    rows = [row for row in rows if row.is_open_and_at_grade()]
    rows = _choose(path, rows, "railroad", railroad) if railroad else rows
    if not rows:
        raise InputError(f"{path}: has no open, at-grade crossing to plan.")
    if len(rows) > MOST_ROADS:
        raise InputError(f"{path}: has {len(rows)} crossings to plan; the limit is {MOST_ROADS}.")
    owners = sorted({row.text("railroad").upper() for row in rows} - {""})
    if owners[1:]:
        notice(f"{path}: {' and '.join(owners)} are planned as one line; --railroad picks one.")
    roads: dict[str, Road] = {}
    for place, row in enumerate(rows, 1):
        road = row.road(f"crossing {place}")
        if roads.setdefault(road.name.lower(), road) != road:
            raise row.error("name", "is there twice, with different values")
    return sorted(roads.values(), key=lambda road: (road.position, road.name))


def _columns(headings: list[str]) -> dict[str, tuple[int, float | None]]:
    """Where each known column is, and the size of the unit that its heading ends in, if any."""
    found: dict[str, tuple[int, float | None]] = {}
    parts = [words(heading) for heading in headings]
    for key, spellings in _HEADINGS.items():
        for spelling in reversed(spellings):
            for column, said in enumerate(parts):
                size = unit_size(said[-1], _UNITS.get(key, {})) if said else None
                if "".join(said[:-1] if size else said) == spelling:
                    found[key] = column, size
    return found


def _choose(path: Path, rows: list["_Row"], key: str, wanted: str | None) -> list["_Row"]:
    def plain(text: str) -> str:
        return " ".join(re.findall(r"\w+", unicodedata.normalize("NFKC", text).upper()))

    counts = Counter(plain(row.text(key)) for row in rows)
    names = [name for name, _ in counts.most_common() if name]
    if wanted is None and names[1:]:
        raise InputError(f"{path}: has {len(names)} {key}s. Pick one with --{key}: {_some(names)}.")
    if wanted is None or not names:
        return rows
    if plain(wanted) not in names:
        nearest = difflib.get_close_matches(plain(wanted), names, len(names), 0)
        raise InputError(f'{path}: has no {key} "{wanted}". It has {_some(nearest)}.')
    alike = set(difflib.get_close_matches(plain(wanted), names, 10, 0.8))
    alike |= {name for name in names if f" {plain(wanted)} " in f" {name} "}
    for name in sorted(alike - {plain(wanted)}):
        if any(plain(row.text(key)) == name and row.text("closed").lower() in _NO for row in rows):
            notice(
                f'{path}: open crossings of the {key} "{name}" are left out. Is it the same line?'
            )
    return [row for row in rows if plain(row.text(key)) == plain(wanted)]


def _some(names: list[str]) -> str:
    return ", ".join(names[:10]) + (" and more" if names[10:] else "")


@dataclass
class _Row:
    sheet: Sheet
    columns: dict[str, tuple[int, float | None]]
    line: int
    cells: list[str]

    def text(self, key: str) -> str:
        return self.cells[self.columns[key][0]] if key in self.columns else ""

    def error(self, key: str, cause: str) -> InputError:
        return self.sheet.error(self.line, self.columns[key][0], self.text(key), cause)

    def is_open_and_at_grade(self) -> bool:
        closed, grade = (self.text(k).lower() for k in ("closed", "grade"))
        if closed not in _YES + _NO:
            raise self.error("closed", "must be Yes or No")
        if closed in _NO and "".join(words(grade)) not in _AT_GRADE + _SEPARATED:
            raise self.error("grade", "must be At Grade, RR Under or RR Over")
        return closed in _NO and "".join(words(grade)) in _AT_GRADE

    def road(self, unnamed: str) -> Road:
        name = self.text("name") or unnamed
        if not name.isprintable() or len(name) > Name.LONGEST:
            raise self.error("name", f"must be up to {Name.LONGEST} printable characters")
        key = "milepost" if "milepost" in self.columns else "position"
        if not self.text(key):
            raise self.error(key, f"is empty, so {name} cannot be placed")
        # An inventory's units are fixed. A plain list must state its own.
        mile, mph = (LENGTHS["mi"], MPH) if key == "milepost" else (None, None)
        position = self._measure(key, LENGTHS, mile, -FARTHEST_FT / 2, FARTHEST_FT / 2)
        speed = max(self._measure(k, SPEEDS, mph) for k in ("speed", "usual_speed"))
        tracks = self._measure("tracks", {}, 1, most=20)
        return Road(
            name,
            position,
            round(speed / MPH, 1),
            self._measure("surface", LENGTHS, 1),
            self._measure("clearance", LENGTHS, 1, most=500)
            or _ONE_TRACK_FT + _EACH_MORE_TRACK_FT * max(0, tracks - 1),
            self.text("street"),
        )

    def _measure(
        self,
        key: str,
        units: dict[str, float],
        usual: float | None,
        least: float = 0,
        most: float = 1e4,
    ) -> float:
        """In the cell's own unit, or else its heading's, or else the usual one. 0 if it is empty."""
        text = self.text(key)
        if not text:
            return 0
        column, size = self.columns[key][0], self.columns[key][1] or usual
        if size and (text[-1].isdigit() or not units):
            value = self.sheet.number(self.line, self.cells, column) * size
        else:
            try:
                value = quantity(text, units, self.sheet.decimal_comma)
            except ValueError as error:
                raise self.error(key, str(error)) from None
        if not least <= value <= most:
            raise self.error(key, "is out of range")
        return value
