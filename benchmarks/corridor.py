"""Corridors: warning times over the range of speeds, and how fast they simulate."""

import time
import tomllib
from itertools import product
from pathlib import Path
from typing import Any

from benchmarks import require, table
from crossbuck.rig.records import Record
from crossbuck.rig.simulation import simulate, stations_on
from crossbuck.site.library import FOLDER
from crossbuck.site.load import build_scenario
from crossbuck.site.scenario import Scenario

_SITE = FOLDER / "corridor" / "sites" / "four-crossings.toml"
_SPEEDS_MPH = (5, 20, 45, 85)
_APART_FT = 15_000


def four_crossings(
    link: str, heading: str, mph: float, copies: int = 1, **more: object
) -> Scenario:
    """The shipped corridor with one train; or so many of each, along one track."""
    site = tomllib.loads(_SITE.read_text(encoding="utf-8"))
    document: dict[str, Any] = {"track": site["track"], "crossing": [], "bidax": [], "train": []}
    for k in range(copies):
        for place, crossing in enumerate(site["crossing"]):
            names = {
                "name": f"{k}.{crossing['name']}",
                "dax": [f"{k}.{n}" for n in crossing.get("dax", [])],
            }
            document["crossing"].append(
                crossing | names | {"position": f"{k * _APART_FT + 1000 * place} ft"}
            )
        document["bidax"].append({"west": f"{k}.1", "east": f"{k}.4", "link": link})
        head = k * _APART_FT + (-4700 if heading == "east" else 7700)
        document["train"].append({"heading": heading, "head": f"{head} ft", "speed": f"{mph} mph"})
    return build_scenario(document | more, Path("corridor"))


def outcome(scenario: Scenario) -> tuple[list[float], int, int]:
    """The warning times, the warnings given, and the far unit's DAX."""
    records = _run(scenario, "phasors")
    far = scenario.crossings[-1 if scenario.world.trains[0].heading > 0 else 0].name
    return (
        [r.warning_s for r in records if r.warning_s is not None],
        sum(r.signal == "warning" and r.value is True for r in records),
        sum(r.crossing == far and r.signal.startswith("dax:") and r.value is True for r in records),
    )


def _run(scenario: Scenario, feed: str) -> list[Record]:
    return list(simulate(scenario, stations_on("host", feed)))


def _rate(scenario: Scenario, feed: str) -> float:
    began = time.process_time()
    _run(scenario, feed)
    return len(scenario.crossings) * scenario.duration / (time.process_time() - began)


def warnings() -> str:
    rows = []
    for mph in _SPEEDS_MPH:
        ways = product(("vital-io", "pso"), ("east", "west"))
        runs = [outcome(four_crossings(link, heading, mph)) for link, heading in ways]
        times = [seconds for each, _, _ in runs for seconds in each]
        given, back = sum(run[1] for run in runs), sum(run[2] for run in runs)
        require(28 <= min(times) <= max(times) <= 34, f"28 to 34 s in the corridor at {mph} mph")
        require(
            given == len(times) == 16 and not back, f"one warning each, no DAX back, at {mph} mph"
        )
        rows.append(
            (
                f"{mph} mph",
                f"{min(times):.1f} to {max(times):.1f} s",
                f"{given} for {len(times)}",
                back,
            )
        )
    return table(("Speed", "Warning", "Warnings for arrivals", "DAX from the far unit"), rows)


def speed() -> str:
    sampled = _rate(four_crossings("vital-io", "west", 60, duration=130), "samples")
    few, many = (
        _rate(four_crossings("vital-io", "west", 85, n, duration=45), "phasors") for n in (2, 20)
    )
    require(min(sampled, few, many) >= 200, "a corridor simulates at 200 unit-seconds a second")
    require(few / many <= 1.3, "ten times the crossings cost about ten times as much")
    rows = [
        ("4 crossings, from samples", f"{sampled:.0f}", "200 or more"),
        ("8 crossings, from phasors", f"{few:.0f}", "200 or more"),
        ("80 crossings, from phasors", f"{many:.0f}", "200 or more"),
        ("Cost of 80 against 8", f"{10 * few / many:.1f} times", "about 10"),
    ]
    return table(("Corridor", "Unit-seconds for each second of CPU", "Target"), rows)


def measure() -> str:
    return warnings() + "\n\n" + speed()
