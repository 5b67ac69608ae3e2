"""Plans real and made-up lines, and runs a line-speed train along each, both ways."""

import random
import time
import tomllib
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks import DATA, SkippedError, require, table
from crossbuck.planning.inventory import Road, read_roads
from crossbuck.planning.plan import Brief, make_plan
from crossbuck.planning.proof import prove
from crossbuck.planning.site_text import site_text
from crossbuck.rig.simulation import simulate, stations_on
from crossbuck.site.load import build_scenario
from crossbuck.site.quantities import MPH
from crossbuck.site.scenario import Crossing

_MADE_UP = ((20, 400, 49), (16, 700, 79), (10, 1500, 110))  # roads, their mean spacing, and mph


def _groups(site: list[Crossing]) -> list[list[Crossing]]:
    """Crossings whose approaches do not meet are simulated apart, which saves hours of empty track."""
    groups: list[list[Crossing]] = []
    for crossing in sorted(site, key=lambda crossing: crossing.circuit.west_end):
        if not groups or crossing.circuit.west_end > max(c.circuit.east_end for c in groups[-1]):
            groups.append([])
        groups[-1].append(crossing)
    return groups


def _warnings(document: dict[str, Any], group: list[Crossing], heading: str) -> list[float]:
    names = {crossing.name for crossing in group}
    west, east = group[0].circuit.west_end, max(c.circuit.east_end for c in group)
    head = west - 100 if heading == "east" else east + 100
    mph = group[0].settings.line_speed
    train = {"heading": heading, "head": f"{head} ft", "speed": f"{mph} mph", "length": "300 ft"}
    part = {
        "crossing": [each for each in document["crossing"] if each["name"] in names],
        "bidax": [each for each in document.get("bidax", []) if each["west"] in names],
        "train": [train],
        "duration": max(abs(crossing.circuit.position - head) for crossing in group) / (mph * MPH),
    }
    records = simulate(
        build_scenario(document | part, Path("plan")), stations_on("host", "phasors")
    )
    return [record.warning_s for record in records if record.warning_s is not None]


def _row(name: str, roads: list[Road]) -> tuple[object, ...]:
    began = time.process_time()
    plan = make_plan(roads, Brief())
    text = site_text(plan, name)
    site = prove(text, Path(name)).crossings
    took = time.process_time() - began
    run, groups = partial(_warnings, tomllib.loads(text)), _groups(site)
    with ProcessPoolExecutor() as pool:
        runs = pool.map(run, groups * 2, ["east"] * len(groups) + ["west"] * len(groups))
        times = [seconds for each in runs for seconds in each]
    require(len(times) == 2 * len(site) and min(times) >= 20, f"20 s at every crossing of {name}")
    warning = f"{min(times):.1f} to {max(times):.1f} s"
    return (
        name,
        f"{plan.crossings[0].mph:g}",
        len(roads),
        len(site),
        len(plan.pairs),
        warning,
        f"{took:.1f} s",
    )


def measure() -> str:
    inventory = DATA / "fra_inventory.csv"
    if not inventory.exists():
        raise SkippedError("the FRA inventory is not beside this checkout")
    rows = [_row(name, read_roads(inventory, name)) for name in ("CONROE", "HOUSTON")]
    for count, gap, mph in _MADE_UP:
        dice = random.Random(count)
        roads = [Road(f"r{k}", gap * (k + dice.uniform(-0.3, 0.3)), mph) for k in range(count)]
        rows.append(_row(f"Made up, {gap} ft apart", roads))
    return table(("Line", "mph", "Roads", "Islands", "Pairs", "Warning", "CPU to plan"), rows)
