"""Warning times at crossings placed along two real train runs."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks import DATA, SkippedError, require, table
from crossbuck.rig import simulation
from crossbuck.site.load import build_scenario
from crossbuck.site.recorded import read_run
from crossbuck.site.scenario import Scenario
from crossbuck.world.trains import Run, Train

_RUNS = (28876, 29304)
_APPROACH_FT, _FIRST_FT, _EVERY_S, _SET_S = 3900, 4000, 10, 30
_STOPPED_FT_S = 1.5
_LEAD_IN_S = 90  # of each run before an arrival; no warning here is as long


def placements(run: Run) -> list[tuple[Run, float]]:
    """For each crossing, the last part of the run before it, and the feet that that covers."""
    t = np.arange(0, run.times[-1], 0.1)
    start = t[run.travelled(t) >= _FIRST_FT][0]
    stop = t[run.speed(t) > _STOPPED_FT_S][-1]
    found = []
    for arrival in np.arange(start, stop, _EVERY_S):
        begin = max(0.0, float(arrival) - _LEAD_IN_S)
        part = Run(run.times - begin, run.speeds)
        found.append((part, float(part.travelled(np.array([arrival - begin]))[0])))
    return found


def _scenario(part: Run, feet: float, prediction: str) -> Scenario:
    sides = dict.fromkeys(("approach_west", "approach_east"), f"{_APPROACH_FT} ft")
    crossing = {"frequency": 156, "prediction": prediction, **sides}
    site = build_scenario({"duration": _LEAD_IN_S + 1, "crossing": crossing}, Path("real run"))
    site.world = replace(site.world, trains=[Train("real", 1, -60 - feet, 500, part)])
    return site


def warning_s(part: Run, feet: float, prediction: str = "combined") -> float:
    records = simulation.simulate(
        _scenario(part, feet, prediction), simulation.stations_on("host", "phasors")
    )
    return next(record.warning_s for record in records if record.warning_s is not None)


def _raw_reactance_s(part: Run, feet: float) -> float:
    """L - T·dL/dt on the reactance itself, with no noise and no delay, held until arrival."""
    world = _scenario(part, feet, "combined").world
    t = np.arange(0, _LEAD_IN_S + 1, 0.1)
    t = t[part.travelled(t) < feet]
    reactance = world.impedance(world.circuits[0], 156, t).imag
    return float(t[-1] - t[np.argmax(reactance + _SET_S * np.gradient(reactance, t) <= 0)])


def measure() -> str:
    if not DATA.is_dir():
        raise SkippedError("the recorded runs are not here")
    crossings = [
        each for n in _RUNS for each in placements(read_run(DATA / "runs" / f"run_{n}.csv"))
    ]
    times = {
        "`combined`, the default": [warning_s(*each) for each in crossings],
        "`zero-crossing`": [warning_s(*each, "zero-crossing") for each in crossings],
        "`second-order`": [warning_s(*each, "second-order") for each in crossings],
        "L − T·dL/dt on raw reactance (calculated)": [
            _raw_reactance_s(*each) for each in crossings
        ],
    }
    errors = {name: np.abs(np.array(values) - _SET_S).mean() for name, values in times.items()}
    default = next(iter(times))
    require(
        min(times[default]) >= 20 and errors[default] <= 7.5,
        "real runs: 20 s, and 7.5 s mean error",
    )
    rows = [
        (name, len(values), f"{min(values):.1f}", f"{max(values):.1f}", f"{errors[name]:.1f}")
        for name, values in times.items()
    ]
    return table(("Prediction", "Crossings", "Least (s)", "Most (s)", "Mean error (s)"), rows)
