"""Reads and checks a site or scenario file. docs/site-files.md describes the format."""

import tomllib
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from crossbuck.errors import InputError, RulesError
from crossbuck.site import axles, crossings, expect, levels, rules, traffic
from crossbuck.site.corridor import Corridor
from crossbuck.site.overlays import Overlays
from crossbuck.site.plant import Plant
from crossbuck.site.scenario import Crossing, Scenario
from crossbuck.site.section import Section
from crossbuck.site.text import read_text
from crossbuck.world.layout import Track
from crossbuck.world.trains import Train
from crossbuck.world.world import World
from crossbuck_fw.service import checks
from crossbuck_fw.wiring import TRACK_WEST

FORMAT = 1
_KEYS = (
    "format",
    "duration",
    "run_up",
    "seed",
    "track",
    "crossing",
    "train",
    "fault",
    "expect",
    "command",
    "bidax",
    "switch",
    "joint",
    "overlay",
    "cab",
)
_TRACK_KEYS = ("ballast", "mains", "rail_inductance", "rail_resistance", "hum", "noise")
_MOST_MEGABYTES = 4
_MOST_OF_A_KIND = 2000
_LONGEST_RUN_UP_S = 1800


def load_scenario(path: Path) -> Scenario:
    return build_scenario(_with_its_site(_read_toml(path), path), path)


def _read_toml(path: Path) -> dict[str, Any]:
    text = read_text(path, _MOST_MEGABYTES)
    try:
        return tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        hint = " Use straight quotes." if set(text) & set("“”‘’") else ""
        raise InputError(f"{path}: is not TOML: {error}.{hint}") from None


def _with_its_site(document: dict[str, Any], path: Path) -> dict[str, Any]:
    """`site = "FILE"` starts from that file. Lists of tables are added to; other keys replace."""
    top = Section(str(path), document, (*_KEYS, "site"))
    if "site" not in top:
        return document
    source = path.parent / top.text("site").replace("\\", "/")
    site = Section(str(source), _read_toml(source), _KEYS)
    merged = {key: site.raw(key) for key in _KEYS if key in site}
    for key in [key for key in _KEYS if key in top]:
        old, new = merged.get(key), top.raw(key)
        if isinstance(old, list) and isinstance(new, list):
            new = old + new
        merged[key] = old | new if isinstance(old, dict) and isinstance(new, dict) else new
    return merged


def build_scenario(document: dict[str, Any], path: Path) -> Scenario:
    """From a file's parsed TOML. Recorded runs are found beside `path`."""
    top = Section(str(path), document, _KEYS)
    if top.number("format", 1, 1e6, FORMAT) > FORMAT:
        raise top.wrong("format", f"is from a later release; this one reads up to {FORMAT}")
    track = Section(f"{path}: track", top.raw("track", {}), _TRACK_KEYS)
    joints = tuple(
        joint.length("position") for joint in top.sections("joint", ["position"], _MOST_OF_A_KIND)
    )
    site, plant = _read_crossings(top, track, joints)
    rails = _read_track(track, site[0], joints)
    site = levels.share_the_range(site, rails)
    switches = {switch.name: switch.position for switch in plant.switches}
    trains = [
        traffic.read_train(section, place, path.parent, switches)
        for place, section in enumerate(
            top.sections("train", traffic.TRAIN_KEYS, _MOST_OF_A_KIND), 1
        )
    ]
    names = [train.name for train in trains]
    _refuse_repeats(top, "train", names)
    _fit_the_trackside(top, site, trains, plant)
    faults = [
        traffic.read_fault(section, [crossing.name for crossing in site], names, plant.parts)
        for section in top.sections("fault", traffic.FAULT_KEYS, _MOST_OF_A_KIND)
    ]
    world = World(rails, [c.circuit for c in site], trains, faults)
    duration = (
        top.number("duration", 0.1, traffic.LONGEST_S)
        if "duration" in top
        else _time_to_pass(site, trains)
    )
    notices = sorted({f"{path}: {text}." for c in site for text in checks.skipped(c.settings)})
    expectations = [
        expect.read_expectation(section, [crossing.name for crossing in site], names, duration)
        for section in top.sections("expect", expect.KEYS, _MOST_OF_A_KIND)
    ]
    commands = [
        traffic.read_command(section, [crossing.name for crossing in site])
        for section in top.sections("command", ("at", "crossing", "line"), _MOST_OF_A_KIND)
    ]
    seed = int(top.number("seed", 0, 2**32, 0))
    run_up = top.number("run_up", 0, _LONGEST_RUN_UP_S, _run_up(site, trains))
    return Scenario(
        path, site, world, duration, seed, notices, expectations, plant, commands, run_up
    )


def _read_track(track: Section, first: Crossing, joints: tuple[float, ...]) -> Track:
    return Track(
        ballast=track.number("ballast", 0.5, 1e6, Track.ballast),
        mains=track.number("mains", 16, 60, first.settings.mains),
        inductance=track.number("rail_inductance", 0.25, 1, first.settings.rail_inductance),
        resistance=track.number("rail_resistance", 0.005, 0.3, Track.resistance),
        hum=track.number("hum", 0, 100, Track.hum),
        noise=track.number("noise", 0, 100, Track.noise),
        joints=joints,
    )


def _read_crossings(
    top: Section, track: Section, joints: tuple[float, ...]
) -> tuple[list[Crossing], Plant]:
    inherited = {}
    if "mains" in track:
        inherited["mains"] = str(track.number("mains", 16, 60))
    if "ballast" in track:
        inherited["least_ballast"] = str(min(1000, track.number("ballast", 0.5, 1e6)))
    sections = top.sections("crossing", crossings.KEYS, _MOST_OF_A_KIND)
    if not sections:
        raise top.error("there is no [[crossing]].")
    settings = [crossings.read_settings(section, inherited) for section in sections]
    _refuse_repeats(top, "crossing", [each.name for each in settings])
    site = [crossings.read_crossing(*pair) for pair in zip(sections, settings, strict=True)]
    plant = Corridor(top, site, joints).connect(sections)
    axles.lay_out(sections, site, plant)
    problems = [
        f"{section.where}: {problem}"
        for section, each in zip(sections, settings, strict=True)
        for problem in checks.problems(each)
    ]
    problems += [f"{top.where}: {text}" for text in islice(rules.problems(site, joints), 200)]
    if problems:
        raise RulesError(problems)
    return site, plant


def _fit_the_trackside(
    top: Section, site: list[Crossing], trains: list[Train], plant: Plant
) -> None:
    overlays = Overlays(top, site, plant)
    sections = top.sections("crossing", crossings.KEYS, _MOST_OF_A_KIND)
    for section, crossing in zip(sections, site, strict=True):
        if section.flag("overlay"):
            overlays.fit_crossing(section, crossing)
        elif crossing.settings.wiring().inputs & TRACK_WEST:
            plant.parts |= {f"{crossing.name}/{side}": "circuit" for side in ("west", "east")}
        if crossing.settings.road_devices:
            plant.parts[f"{crossing.name}/gate"] = "gate"
    overlays.read_sites()
    sections = top.sections("train", traffic.TRAIN_KEYS, _MOST_OF_A_KIND)
    for section, train in zip(sections, trains, strict=True):
        if section.flag("cab"):
            overlays.fit_train(section, train)


def _refuse_repeats(top: Section, kind: str, names: list[str]) -> None:
    seen = set()
    for name in names:
        if name.lower() in seen:
            raise top.error(f'there is more than one {kind} with the name "{name}".')
        seen.add(name.lower())


def _run_up(site: list[Crossing], trains: list[Train]) -> float:
    """A unit that DAXes must see a train come in, to know which way it is going."""
    t = -np.arange(0.0, _LONGEST_RUN_UP_S)
    circuits = [c.circuit for c in site if c.settings.downstream() or c.settings.bidax != "off"]
    inside = np.zeros(len(t), bool)
    for train in [train for train in trains if train.run.speeds[0]]:
        for circuit in circuits:
            inside |= train.within(t, circuit.west_end, circuit.east_end)
    return float(inside.argmin())


def _time_to_pass(site: list[Crossing], trains: list[Train]) -> float:
    """Until half a minute after the last train has left the last island, within four hours."""
    t = np.arange(0.0, 4 * 3600, 1)
    west, east = min(c.circuit.transmitter for c in site), max(c.circuit.receiver for c in site)
    return (
        max(
            [30.0, *[t[train.within(t, west - 200, east + 200)].max(initial=0) for train in trains]]
        )
        + 30
    )
