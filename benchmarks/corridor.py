"""Corridors: warning times over the range of speeds, and how fast they simulate."""

import random
import time
import tomllib
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path
from typing import Any

from benchmarks import require, table
from crossbuck.rig.records import Record
from crossbuck.rig.simulation import first_frame, simulate, stations_on
from crossbuck.site.library import FOLDER
from crossbuck.site.load import build_scenario
from crossbuck.site.scenario import Scenario
from crossbuck_fw.frame import FRAMES_A_SECOND

_SITE = FOLDER / "corridor" / "sites" / "four-crossings.toml"
_SPEEDS_MPH = (5, 20, 45, 85)
_APART_FT = 15_000
_OTHERS = 8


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
        head = k * _APART_FT + (-4600 if heading == "east" else 7600)
        document["train"].append(_train(heading, head, mph, 600))
    return build_scenario(document | more, Path("corridor"))


def another(seed: int) -> Scenario:
    """A corridor like it, with its own count, spacings, carriers, ballast and train."""
    dice = random.Random(seed)
    count, spacing = dice.choice((3, 4, 5)), dice.uniform(500, 1000)
    places = [round(spacing * (k + dice.uniform(-0.15, 0.15))) for k in range(count)]
    first, last = dice.sample((86, 114, 156, 211), 2)
    carriers = [first, *dice.sample((348, 430, 525, 645, 790, 970), count - 2), last]
    outer, inner = dice.choice((3700, 4500)), dice.choice((1000, 1400, 1800))
    crossings = []
    for k, (hz, tone) in enumerate(zip(carriers, (4900, 4000, 3240, 2630, 5900), strict=False)):
        daxes = [str(n) for n in range(1, count - 1) if k in (0, count - 1)]
        crossings.append(
            {"name": str(k), "position": f"{places[k]} ft", "dax": daxes}
            | {"frequency": hz, "island_frequency": tone}
            | dict.fromkeys(("approach_west", "approach_east"), f"{outer if daxes else inner} ft")
        )
    heading, head = dice.choice((("east", -outer - 300), ("west", places[-1] + outer + 300)))
    document = {
        "track": {"ballast": dice.choice((4, 10, 30, 100))},
        "crossing": crossings,
        "bidax": [{"west": "0", "east": str(count - 1), "link": ("pso", "vital-io")[seed % 2]}],
        "train": [_train(heading, head, dice.uniform(15, 70), dice.choice((80, 600, 3000)))],
    }
    return build_scenario(document, Path("corridor"))


def _train(heading: str, head: float, mph: float, feet: int) -> dict[str, str]:
    return {"heading": heading, "head": f"{head} ft", "speed": f"{mph} mph", "length": f"{feet} ft"}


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
    """The units run from their boot, which is before the scenario's time 0."""
    seconds = scenario.duration - first_frame(scenario) / FRAMES_A_SECOND
    began = time.process_time()
    _run(scenario, feed)
    return len(scenario.crossings) * seconds / (time.process_time() - began)


def warnings() -> str:
    ways = list(product(("vital-io", "pso"), ("east", "west")))
    sets = {f"{mph} mph": [four_crossings(*way, mph) for way in ways] for mph in _SPEEDS_MPH}
    sets[f"{_OTHERS} other corridors, 15 to 70 mph"] = [another(seed) for seed in range(_OTHERS)]
    rows = []
    with ProcessPoolExecutor() as pool:
        outcomes = {name: pool.map(outcome, scenarios) for name, scenarios in sets.items()}
        for name, scenarios in sets.items():
            runs, crossings = list(outcomes[name]), sum(len(each.crossings) for each in scenarios)
            times = [seconds for each, _, _ in runs for seconds in each]
            given, back = sum(run[1] for run in runs), sum(run[2] for run in runs)
            require(28 <= min(times) <= max(times) <= 34, f"28 to 34 s in a corridor: {name}")
            require(given == len(times) == crossings, f"one warning at each crossing: {name}")
            require(not back, f"no DAX from the far unit: {name}")
            spread = f"{min(times):.1f} to {max(times):.1f} s"
            rows.append((name, spread, f"{given} for {len(times)}", back))
    return table(("Runs", "Warning", "Warnings for arrivals", "DAX from the far unit"), rows)


def speed() -> str:
    def rate(copies: int, feed: str = "phasors") -> float:
        return _rate(four_crossings("vital-io", "west", 85, copies, duration=75), feed)

    # Before and after, so that a machine whose pace drifts does not bend the ratio.
    before, many, after = rate(1), rate(10), rate(1)
    few = (before + after) / 2
    require(min(few, many) >= 200, "a corridor simulates at 200 unit-seconds a second")
    require(few / many <= 1.3, "ten times the crossings cost about ten times as much")
    rows = [
        ("4 crossings", f"{few:.0f}", "200 or more"),
        ("40 crossings", f"{many:.0f}", "200 or more"),
        ("Cost of 40 against 4", f"{10 * few / many:.1f} times", "about 10"),
        ("4 crossings, with `--feed samples`", f"{rate(1, 'samples'):.0f}", ""),
    ]
    return table(("Corridor", "Unit-seconds for each second of CPU", "Target"), rows)


def measure() -> str:
    return warnings() + "\n\n" + speed()
