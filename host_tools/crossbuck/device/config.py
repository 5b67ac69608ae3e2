"""A unit's settings against a site file's."""

from contextlib import suppress
from dataclasses import dataclass

import tomli_w

from crossbuck.device.client import Client
from crossbuck.errors import DeviceError, InputError
from crossbuck.site.scenario import Crossing, Scenario
from crossbuck_fw import VERSION
from crossbuck_fw.service.declared import DECLARED
from crossbuck_fw.service.setting import Number, Setting
from crossbuck_fw.service.settings import Settings

_BY_NAME = {setting.name: setting for setting in DECLARED}
_ALWAYS_WRITTEN = ("name", "frequency", "approach_west", "approach_east", "warning_time")


@dataclass(frozen=True)
class Held:
    """What a unit holds. Values are text, because its release may have settings that ours lacks."""

    texts: dict[str, str]
    check_number: str | None  # None when it has no settings, and `texts` are only its defaults


@dataclass(frozen=True)
class Difference:
    name: str
    unit: str | None  # None if its release has no such setting
    site: str


def read(client: Client) -> Held:
    check_number = client.status()["check number"]
    texts = {}
    for line in client.ask("get"):
        name, _, text = line.partition("\t")[0].partition(" = ")
        texts[name] = text.split()[0] if isinstance(_BY_NAME.get(name), Number) else text
    return Held(texts, None if check_number == "none" else check_number)


def read_saved(client: Client) -> Held:
    held = read(client)
    if not held.check_number:
        raise DeviceError(
            f"{client.name}: the unit has no settings (faults: {client.status()['faults']})."
            " `crossbuck config push SITE` gives it some."
        )
    return held


def crossing_for(site: Scenario, named: str | None, held: Held) -> Crossing:
    """The wrong crossing's settings are dangerous, so of several none is taken by default."""
    if named or len(site.crossings) == 1:
        return site.crossing(named)
    for crossing in site.crossings:
        if held.check_number and crossing.name == held.texts["name"]:
            return crossing
    names = ", ".join(crossing.name for crossing in site.crossings[:20])
    raise InputError(f"{site.path}: say which crossing this unit is, with --crossing: {names}.")


def differences(held: Held, settings: Settings) -> list[Difference]:
    wanted, chosen = settings.texts(), settings.changed()
    return [
        Difference(name, held.texts.get(name), text)
        for name, text in wanted.items()
        if held.texts.get(name) != text and (name in held.texts or name in chosen)
    ]


def stage(client: Client, held: Held, settings: Settings) -> None:
    changes = differences(held, settings)
    for change in changes:
        if change.unit is None:
            raise DeviceError(
                f"{client.name}: release {client.version} has no setting {change.name}."
                f" `crossbuck flash` updates the unit to {VERSION}."
            )
    client.ask("discard" if held.check_number else "defaults")
    for change in changes:
        client.ask(f'set {change.name} "{change.site}"')


def push(client: Client, held: Held, settings: Settings) -> list[str]:
    """Returns what the unit said on saving, once its settings have been read back and compared."""
    try:
        stage(client, held, settings)
        said = client.ask("save")
    except DeviceError:
        with suppress(DeviceError):
            client.ask("discard")
        raise
    left = differences(read_saved(client), settings)
    if left:
        raise DeviceError(
            f"{client.name}: after saving, {left[0].name} reads {left[0].unit}, not {left[0].site}."
        )
    return said


def as_site_file(client: Client, held: Held) -> str:
    unknown = sorted(held.texts.keys() - _BY_NAME.keys())
    if unknown:
        raise DeviceError(
            f"{client.name}: release {client.version} has the setting {unknown[0]}, which these"
            f" tools ({VERSION}) do not know. Update them."
        )
    crossing = {
        name: _site_value(_BY_NAME[name], text)
        for name, text in held.texts.items()
        if name in _ALWAYS_WRITTEN or text != _BY_NAME[name].show(_BY_NAME[name].default)
    }
    heading = f"# Read from a unit, whose check number is {held.check_number}."
    return (
        f"{heading} Other settings are at their defaults.\n[[crossing]]\n{tomli_w.dumps(crossing)}"
    )


def _site_value(setting: Setting, text: str) -> object:
    if isinstance(setting, Number) and setting.unit in ("ft", "mph"):
        return f"{text} {setting.unit}"
    if isinstance(setting, Number):
        return float(text) if "." in text else int(text)
    value = setting.parse(text)
    return list(value) if isinstance(value, tuple) else value


def known_settings(held: Held) -> Settings:
    return Settings({name: text for name, text in held.texts.items() if name in _BY_NAME})
