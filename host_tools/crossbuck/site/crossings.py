"""Reads a site file's [[crossing]] tables. Their keys are the firmware's own settings."""

from crossbuck.site.quantities import MPH
from crossbuck.site.scenario import Crossing
from crossbuck.site.section import Section
from crossbuck.world.layout import Circuit
from crossbuck_fw.sensing import drive
from crossbuck_fw.service.declared import DECLARED
from crossbuck_fw.service.setting import Name, Number, Setting, SettingError
from crossbuck_fw.service.settings import Settings

KEYS = [
    "position",
    "dax",
    "axle_voting",
    "overlay",
    "shared_with",  # other roads on this island: for people only
    "termination",
    "termination_resistance",
    *[setting.name for setting in DECLARED],
]
_REQUIRED = ("frequency", "approach_west", "approach_east")


def read_settings(section: Section, inherited: dict[str, str]) -> Settings:
    """`inherited` is what [track] says for every crossing."""
    role = section.choice("role", ("crossing", "conventional"), "crossing")
    for key in _REQUIRED[role == "conventional" :]:
        section.raw(key)
    texts = {s.name: as_text(section, s) for s in DECLARED if s.name in section}
    try:
        return Settings(inherited | texts)
    except SettingError as error:
        raise section.error(f"{error}.") from None


def read_crossing(section: Section, settings: Settings) -> Crossing:
    tuned = section.choice("termination", ("tuned", "hardwire"), "tuned") == "tuned"
    circuit = Circuit(
        name=settings.name,
        position=section.length("position", 0),
        island=settings.island,
        approach_west=settings.approach_west,
        approach_east=settings.approach_east,
        carrier_hz=settings.frequency,
        island_hz=settings.island_frequency,
        carrier_amps=drive.carrier_amps(settings)
        if settings.approach_west + settings.approach_east
        else 0,
        island_amps=drive.island_amps(settings),
        tuned=tuned,
        termination=section.number("termination_resistance", 0.001, 0.5, 0.03 if tuned else 0.01),
    )
    return Crossing(settings, circuit, frozenset(key for key in KEYS if key in section))


def as_text(section: Section, setting: Setting) -> str:
    if isinstance(setting, Name):
        return section.name(setting.name)
    if not isinstance(setting, Number):
        value = section.raw(setting.name)
        return (
            " ".join(map(str, value)) or "none" if isinstance(value, list) else str(value).strip()
        )
    if setting.unit == "ft":
        return f"{section.length(setting.name):.0f}"
    if setting.unit == "mph":
        return f"{section.speed(setting.name) / MPH:.1f}"
    return f"{section.number(setting.name, -1e9, 1e9):.9g}"
