"""Lengths and speeds as people write them. Inside, they are feet and feet a second."""

import math
import re

METRE = 1 / 0.3048
MPH = 5280 / 3600
LENGTHS = {"ft": 1.0, "m": METRE, "km": 1000 * METRE, "mi": 5280.0}
SPEEDS = {"mph": MPH, "km/h": METRE / 3.6, "m/s": METRE, "ft/s": 1.0}
_SPELLINGS = {
    "feet": "ft", "foot": "ft", "'": "ft", "metres": "m", "meters": "m", "miles": "mi", "mile": "mi",
    "kph": "km/h", "kmh": "km/h", "kmph": "km/h", "mps": "m/s", "ms": "m/s", "fps": "ft/s",
}  # fmt: skip
_QUANTITY = re.compile(r"([-+]?[\d.,_ ]*\d\.?(?:e[-+]?\d+)?)\s*(\D*)")
_PLAIN = str.maketrans("−－．，", "--.,")  # float() itself reads digits of any width
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


def unit_size(word: str, units: dict[str, float]) -> float | None:
    word = word.strip().lower()
    return units.get(_SPELLINGS.get(word, word))


def number(text: str, decimal_comma: bool | None = None) -> float:
    """Raises ValueError with the cause. `decimal_comma` is None where the file does not show it."""
    digits = re.sub(r"[\s_]", "", text).translate(_PLAIN)
    if "," in digits and "." in digits:
        decimal_comma = digits.rindex(",") > digits.rindex(".")
    elif decimal_comma is None and _THOUSANDS.fullmatch(digits):
        plain = digits.replace(",", "")
        raise ValueError(f"is ambiguous: write {plain} or {digits.replace(',', '.')}")
    if "," in digits and decimal_comma is not False and digits.count(",") == 1:
        digits = digits.replace(".", "").replace(",", ".")
    elif "," in digits and re.fullmatch(r"[-+]?\d{1,3}(,\d{3})+(\.\d*)?", digits):
        digits = digits.replace(",", "")
    try:
        value = float(digits)
    except ValueError:
        raise ValueError("is not a number") from None
    if not math.isfinite(value):
        raise ValueError("is not a finite number")
    return value


def quantity(text: str, units: dict[str, float], decimal_comma: bool | None = None) -> float:
    """Raises ValueError with the cause."""
    found = _QUANTITY.fullmatch(" ".join(text.lower().replace("−", "-").split()))
    size = unit_size(found[2], units) if found else None
    if not found or size is None:
        raise ValueError(f"needs a number and a unit, one of {', '.join(units)}")
    return number(found[1], decimal_comma) * size
