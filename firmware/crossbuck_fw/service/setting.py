"""The kinds of setting: how each is read from text, checked and written back."""

from .words import CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class SettingError(CommandError):
    """A value that its setting cannot take."""


class Setting:
    _declared = 0

    def __init__(self, default: "Any", about: str, unit: str = "") -> None:
        self.default = default
        self.about = about
        self.unit = unit
        self.name = ""  # filled in from the attribute that declares it
        self.order = Setting._declared  # MicroPython's classes do not keep their order
        Setting._declared += 1

    def allowed(self) -> str:
        raise NotImplementedError

    def parse(self, text: str) -> "Any":
        raise NotImplementedError

    def show(self, value: "Any") -> str:
        return str(value)

    def refuse(self, text: str) -> SettingError:
        return SettingError(
            "%s is %s, but must be %s" % (self.name, text or "empty", self.allowed())
        )


class Number(Setting):
    """Kept to `places` decimals, so that it is the same on a single-precision board."""

    def __init__(
        self, default: float, about: str, unit: str, span: "tuple[float, float]", places: int
    ):
        super().__init__(default, about, unit)
        self.least, self.most = span
        self.places = places

    def allowed(self) -> str:
        return ("%s to %s %s" % (self.show(self.least), self.show(self.most), self.unit)).strip()

    def parse(self, text: str) -> float:
        digits = text.lower()
        if self.unit and digits.endswith(self.unit.lower()):
            digits = digits[: -len(self.unit)]
        try:
            value = float(digits)
        except ValueError:
            raise self.refuse(text) from None
        if not self.least <= value <= self.most:
            raise self.refuse(text)
        return float(self.show(value)) if self.places else round(value)

    def show(self, value: float) -> str:
        text = "%.*f" % (self.places, value)
        return text.rstrip("0").rstrip(".") if self.places else text


class Choice(Setting):
    def __init__(self, choices: "tuple[str, ...]", about: str, unit: str = "") -> None:
        super().__init__(choices[0], about, unit)
        self.choices = choices

    def allowed(self) -> str:
        return "one of " + ", ".join(self.choices)

    def parse(self, text: str) -> str:
        if text.lower() not in self.choices:
            raise self.refuse(text)
        return text.lower()


class Switch(Setting):
    def allowed(self) -> str:
        return "on or off"

    def parse(self, text: str) -> bool:
        if text.lower() not in ("on", "off", "true", "false"):
            raise self.refuse(text)
        return text.lower() in ("on", "true")

    def show(self, value: bool) -> str:
        return "on" if value else "off"


class Name(Setting):
    LONGEST = 40

    def allowed(self) -> str:
        return "up to %d printable characters" % self.LONGEST

    def parse(self, text: str) -> str:
        if len(text) > self.LONGEST or any([ord(c) < 32 or 127 <= ord(c) < 160 for c in text]):
            raise self.refuse(repr(text[: self.LONGEST + 1]))
        return text.strip()


class Addresses(Setting):
    MOST = 6

    def allowed(self) -> str:
        return "up to %d link addresses from 1 to 254, or none" % self.MOST

    def parse(self, text: str) -> "tuple[int, ...]":
        words = [] if text.lower() == "none" else text.replace(",", " ").split()
        if len(words) > self.MOST or not all(
            [not w.strip("0123456789") and len(w) < 4 and 0 < int(w) < 255 for w in words]
        ):
            raise self.refuse(text)
        return tuple(sorted({int(word) for word in words}))

    def show(self, value: "tuple[int, ...]") -> str:
        return " ".join([str(address) for address in value]) or "none"


class Points(Setting):
    """The detection points at one counting position. Each is an address, or 0, and a slot."""

    def allowed(self) -> str:
        return "one or two detection points, such as local.1 or 201.2"

    def parse(self, text: str) -> "tuple[tuple[int, int], ...]":
        found = []
        for word in text.lower().replace(",", " ").split():
            unit, _, slot = word.partition(".")
            known = unit and len(unit) < 4 and not unit.strip("0123456789") and 0 < int(unit) < 255
            if slot not in ("1", "2") or not (known or unit == "local"):
                raise self.refuse(text)
            found.append((int(unit) if known else 0, int(slot) - 1))
        if not 0 < len(found) <= 2:
            raise self.refuse(text)
        return tuple(found)

    def show(self, value: "tuple[tuple[int, int], ...]") -> str:
        return " ".join(["%s.%d" % (address or "local", slot + 1) for address, slot in value])


def points(default: str, about: str) -> "Any":
    setting = Points((), about)
    setting.default = setting.parse(default)
    return setting


def addresses(about: str) -> "Any":
    return Addresses((), about)


def number(
    default: float, unit: str, span: "tuple[float, float]", about: str, places: int = 0
) -> "Any":
    return Number(default, about, unit, span, places)


def choice(choices: "tuple[str, ...]", about: str) -> "Any":
    return Choice(choices, about)


def switch(about: str) -> "Any":
    return Switch(False, about)


def label(default: str, about: str) -> "Any":
    return Name(default, about)
