"""Real vehicles at full power, from any speed and place, with and without positive start."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from benchmarks import DATA, ROOT, SkippedError, require, table
from crossbuck.planning.acceleration import Traction, positive_start_ft, read_vehicle
from crossbuck.reports.figure import ESTIMATE, WARNING, save
from crossbuck.rig import simulation
from crossbuck.site.load import build_scenario
from crossbuck.site.quantities import MPH
from crossbuck.world.trains import Train

_LINE_MPH, _APPROACH_FT, _HZ = 60, 3500, 156
_SPEEDS_MPH = (0, 5, 10, 20, 30, 40, 50)
_PLACES_FT = (150, 300, 500, 700, 900, 1100, 1300, 1500, 1700, 2000, 2400, 3000)
_STEADY_S = 32  # before it opens up: longer than any warning that its steady speed earns


def warning_s(traction: Traction, positive_start: int, case: tuple[int, int]) -> float:
    speed, feet = case[0] * MPH, case[1]
    sides = dict.fromkeys(("approach_west", "approach_east"), f"{_APPROACH_FT} ft")
    crossing = {"frequency": _HZ, "positive_start": f"{positive_start} ft", **sides}
    scenario = build_scenario({"duration": 200, "crossing": crossing}, Path("acceleration"))
    run = traction.full_power(speed, _LINE_MPH * MPH, _STEADY_S)
    scenario.world = replace(
        scenario.world, trains=[Train("it", 1, -60 - feet - speed * _STEADY_S, 100, run)]
    )
    records = simulation.simulate(scenario, simulation.stations_on("host", "phasors"))
    return next(record.warning_s for record in records if record.warning_s is not None)


def measure() -> str:
    if not DATA.is_dir():
        raise SkippedError("the rolling-stock files are not here")
    vehicles = [read_vehicle(path) for path in sorted((DATA / "rolling-stock").glob("*.yaml"))]
    cases, rows = list(product(_SPEEDS_MPH, _PLACES_FT)), []
    figure = Figure(figsize=(10, 4.2), layout="constrained")
    figure.suptitle(
        "Seconds of warning with no positive start; red is under 20",
        x=0.01,
        ha="left",
        weight="bold",
    )
    with ProcessPoolExecutor() as pool:
        for vehicle, axes in zip(
            vehicles, np.ravel(figure.subplots(1, len(vehicles), sharey=True)), strict=True
        ):
            feet = positive_start_ft(vehicle, _LINE_MPH * MPH, 30, _HZ)
            without, closed = (
                list(pool.map(partial(warning_s, vehicle, start), cases)) for start in (0, feet)
            )
            require(min(closed) >= 20, f"acceleration: 20 s for {vehicle.name}")
            short = sum(seconds < 20 for seconds in without)
            rows.append(
                (
                    vehicle.name,
                    f"{short} of {len(cases)}",
                    f"{min(without):.1f}",
                    feet,
                    f"{min(closed):.1f}",
                )
            )
            for (mph, place), seconds in zip(cases, without, strict=True):
                style = {"color": WARNING, "weight": "bold"} if seconds < 20 else {"color": "grey"}
                axes.text(place, mph, f"{int(seconds)}", ha="center", va="center", size=8, **style)
            axes.axvline(feet, color=ESTIMATE, ls="--", lw=1, label=f"positive start, {feet} ft")
            axes.set(
                title=vehicle.name,
                xlim=(0, 3200),
                ylim=(-4, 60),
                xlabel="Where it opens up (ft out)",
            )
            axes.legend(loc="upper right")
    figure.axes[0].set_ylabel("Its speed until then (mph)")
    save(figure, ROOT / "docs" / "images" / "acceleration.png")
    return table(
        ("Vehicle", "Under 20 s", "Least (s)", "Planned positive start (ft)", "Least with it (s)"),
        rows,
    )
