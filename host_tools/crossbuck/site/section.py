"""One table of a TOML file, read key by key, with errors that say where."""

import difflib
import math
from collections.abc import Collection
from typing import Any

from crossbuck.errors import InputError
from crossbuck.site.quantities import LENGTHS, MPH, SPEEDS, number, quantity
from crossbuck_fw.service.setting import Name

FARTHEST_FT = 5280 * 5000
FASTEST_MPH = 250


class Section:
    def __init__(self, where: str, values: object, known: Collection[str]) -> None:
        self.where = where
        if not isinstance(values, dict):
            raise self.error("must be a table of keys and values.")
        self._values: dict[str, Any] = {}
        for written, value in values.items():
            key = written.strip().lower().replace("-", "_").replace(" ", "_")
            if key not in known:
                nearest = difflib.get_close_matches(key, known, 1, 0)[0]
                raise self.error(f'unknown key "{written}". The nearest known key is "{nearest}".')
            if key in self._values:
                raise self.error(f"{key} is given twice.")
            self._values[key] = value

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.where}: {cause}")

    def wrong(self, key: str, cause: str) -> InputError:
        value = self._values[key]
        shown = f'"{value}"' if isinstance(value, str) else str(value).lower()
        return self.error(f"{key} = {shown[:80]} {cause}.")

    def raw(self, key: str, default: object = None) -> Any:  # noqa: ANN401
        if key not in self._values and default is None:
            raise self.error(f"{key} is missing.")
        return self._values.get(key, default)

    def number(self, key: str, least: float, most: float, default: float | None = None) -> float:
        value = self.raw(key, default)
        if key not in self:
            return float(value)
        try:
            value = number(str(value))
        except ValueError as error:
            raise self.wrong(key, str(error)) from None
        if not least <= value <= most:
            raise self.wrong(key, f"must be from {least:g} to {most:g}")
        return float(value)

    def length(self, key: str, default: float | None = None, least: float = -math.inf) -> float:
        feet = self._quantity(key, LENGTHS, default)
        if key in self and (feet < least or abs(feet) > FARTHEST_FT):
            limit = f"at least {least:g} ft" if feet < least else f"within {FARTHEST_FT // 5280} mi"
            raise self.wrong(key, f"must be {limit}")
        return feet

    def speed(self, key: str, default: float | None = None) -> float:
        speed = self._quantity(key, SPEEDS, default)
        if abs(speed) > FASTEST_MPH * MPH:
            raise self.wrong(key, f"must be at most {FASTEST_MPH} mph")
        return speed

    def _quantity(self, key: str, units: dict[str, float], default: float | None) -> float:
        value = self.raw(key, default)
        try:
            return quantity(str(value), units) if key in self else float(value)
        except ValueError as error:
            raise self.wrong(key, str(error)) from None

    def text(self, key: str, default: str | None = None) -> str:
        value = self.raw(key, default)
        if isinstance(value, bool) or not isinstance(value, str | int):
            raise self.wrong(key, "must be text in quotes")
        return str(value).strip()

    def name(self, key: str, default: str | None = None) -> str:
        name = self.text(key, default)
        if not name.isprintable() or not 0 < len(name) <= Name.LONGEST:
            raise self.wrong(key, f"must be 1 to {Name.LONGEST} printable characters")
        return name

    def choice(self, key: str, choices: Collection[str], default: str | None = None) -> str:
        value = self.text(key, default).lower().replace("_", "-").replace(" ", "-")
        if value not in choices:
            raise self.wrong(key, f"must be one of {', '.join(choices)}")
        return value

    def flag(self, key: str, default: bool = False) -> bool:
        value = str(self.raw(key, default)).lower()
        if value not in ("true", "false", "on", "off"):
            raise self.wrong(key, "must be true or false")
        return value in ("true", "on")

    def one_of(self, key: str, names: Collection[str], name: str | None = None) -> str:
        """A reference to something that the file names elsewhere."""
        name = self.text(key) if name is None else name
        match = name if name in names else next((n for n in names if n.lower() == name.lower()), "")
        if not match:
            nearest = "".join(
                f' The nearest is "{n}".' for n in difflib.get_close_matches(name, names, 1, 0)
            )
            raise self.error(f'{key} names "{name}", which is not in the file.{nearest}')
        return match

    def sections(self, key: str, known: Collection[str], most: int) -> list["Section"]:
        values = self.raw(key, [])
        values = values if isinstance(values, list) else [values]
        if len(values) > most:
            raise self.error(f"there are {len(values)} of {key}; the limit is {most}.")
        return [
            Section(f"{self.where}: {key} {_label(value, place)}", value, known)
            for place, value in enumerate(values, 1)
        ]


def _label(table: object, place: int) -> str:
    items = table.items() if isinstance(table, dict) else ()
    return next((f'"{str(name)[:60]}"' for key, name in items if key.lower() == "name"), str(place))
