"""Every setting, declared once. The console, the site file and docs/settings.md all read this."""

from binascii import crc32

from ..wiring import Wiring
from .setting import Setting, SettingError, choice, label, number


class Settings:
    # fmt: off
    name: str = label("crossing", "What the unit calls its crossing and its track")
    frequency: float = number(156, "Hz", (50, 1000), "The carrier", 1)
    island_frequency: float = number(4900, "Hz", (2000, 21000), "The island tone")
    mains: float = number(60, "Hz", (16, 60), "The mains frequency, whose harmonics are rejected", 1)
    approach_west: int = number(3000, "ft", (0, 12000), "Transmitter's wires to the west termination; 0 at an insulated joint")
    approach_east: int = number(3000, "ft", (0, 12000), "Receiver's wires to the east termination; 0 at an insulated joint")
    island: int = number(120, "ft", (30, 1000), "Between the transmitter's wires and the receiver's")
    rail_inductance: float = number(0.5, "mH/kft", (0.25, 1), "Of the loop that the two rails make", 3)
    least_ballast: float = number(0, "ohm.kft", (0, 1000), "The wettest ballast expected; 0 if unknown", 1)
    line_speed: float = number(0, "mph", (0, 150), "Of the fastest train; 0 if unknown", 1)
    warning_time: float = number(30, "s", (20, 90), "How long before a train arrives the warning starts", 1)
    prediction: str = choice(("combined", "zero-crossing", "arrival-time", "second-order"), "The test that starts the warning")
    minimum_distance: int = number(98, "ft", (0, 2000), "A train this near warns, unless it is leaving (30 m)")
    positive_start: int = number(0, "ft", (0, 12000), "An inbound or standing train this near warns, in case it accelerates; 0 for none")
    positive_start_time: float = number(0, "s", (0, 3600), "How long it may stand there before the road is released; 0 for ever")
    pickup_delay: float = number(8, "s", (2, 500), "How long all must be well before a warning ends, unless the train has passed", 1)
    island_pickup: float = number(2, "s", (1, 10), "How long the island must be empty before it is clear", 1)
    loss_of_shunt_time: float = number(300, "s", (30, 3600), "How long the warning holds after a vanished train was due")
    phase_tolerance: float = number(0.25, "deg", (0, 5), "The front end's phase error, taken in the direction of a nearer train", 2)
    # fmt: on

    def __init__(self, texts: "dict[str, str] | None" = None) -> None:
        for setting in DECLARED:
            setattr(self, setting.name, setting.default)
        for name, text in (texts or {}).items():
            self.set(name, text)

    def set(self, name: str, text: str) -> None:
        setting = find(name)
        setattr(self, setting.name, setting.parse(text))

    def text(self, name: str) -> str:
        setting = find(name)
        return setting.show(getattr(self, setting.name))

    def texts(self) -> "dict[str, str]":
        return {setting.name: self.text(setting.name) for setting in DECLARED}

    def changed(self) -> "list[str]":
        """The names of the settings that are not at their default."""
        return [s.name for s in DECLARED if self.text(s.name) != s.show(s.default)]

    def check_number(self) -> str:
        """Defaults are left out, so that a release that adds a setting does not change it."""
        lines = sorted(["%s=%s\n" % (name, self.text(name)) for name in self.changed()])
        return "%08X" % crc32("".join(lines).encode())

    def wiring(self) -> Wiring:
        return Wiring()

    def same_track_circuit(self, other: "Settings") -> bool:
        """Does a calibration made under these settings hold under the others?"""
        return all([self.text(name) == other.text(name) for name in _CALIBRATED_FOR])


_CALIBRATED_FOR = (
    "frequency",
    "island_frequency",
    "approach_west",
    "approach_east",
    "island",
    "rail_inductance",
)

_BY_NAME = {name: value for name, value in Settings.__dict__.items() if isinstance(value, Setting)}
for _name, _setting in _BY_NAME.items():
    _setting.name = _name
DECLARED = sorted(_BY_NAME.values(), key=lambda setting: setting.order)


def find(name: str) -> Setting:
    if name.lower() not in _BY_NAME:
        raise SettingError("there is no setting called %s; 'get' lists them" % name)
    return _BY_NAME[name.lower()]
