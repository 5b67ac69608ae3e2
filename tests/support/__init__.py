"""Short ways to write a scenario and to ask what happened in it."""

from dataclasses import dataclass
from pathlib import Path

from crossbuck.rig import simulation
from crossbuck.rig.records import Record
from crossbuck.site.load import build_scenario
from crossbuck.site.quantities import MPH

ISLAND_FT = 120


def crossing(frequency=156, west=3500, east=None, **more):
    east = west if east is None else east
    sides = {"approach_west": f"{west:.0f} ft", "approach_east": f"{east:.0f} ft"}
    return {"name": "main", "frequency": frequency, **sides, **more}


def train(mph=45, out=4000, heading="east", **more):
    """A train whose head starts `out` feet from the island at position 0."""
    head = (out + ISLAND_FT / 2) * (-1 if heading == "east" else 1)
    speed = {} if "moves" in more or "recorded" in more else {"speed": f"{mph} mph"}
    return {"heading": heading, "head": f"{head} ft", "length": "600 ft", **speed, **more}


def moves(*points):
    return [{"at": at, "speed": f"{mph} mph"} for at, mph in points]


def fault(kind, start=0, until=None, **more):
    return {"kind": kind, "from": start, **({"until": until} if until else {}), **more}


def seconds(feet, mph):
    return feet / (mph * MPH)


def document(crossings=None, trains=(), faults=(), duration=None, seed=0, more=None, **track):
    crossings = crossings or crossing()
    found = {"seed": seed, "track": track, "crossing": crossings, "train": trains, "fault": faults}
    lists = {key: list(value) for key, value in found.items() if isinstance(value, tuple)}
    return found | lists | ({"duration": duration} if duration else {}) | (more or {})


def scenario(*args, **kwargs):
    return build_scenario(document(*args, **kwargs), Path("test.toml"))


@dataclass
class Run:
    records: list[Record]

    def changes(self, signal, at="main"):
        return [(r.t, r.value) for r in self.records if (r.crossing, r.signal) == (at, signal)]

    def times(self, signal, value, at="main"):
        return [t for t, now in self.changes(signal, at) if now == value]

    def value(self, signal, t, at="main"):
        return [value for when, value in self.changes(signal, at) if when <= t][-1]

    def arrivals(self, at="main"):
        return [r for r in self.records if (r.crossing, r.signal) == (at, "arrival")]

    def warning_s(self, at="main"):
        (arrival,) = self.arrivals(at)
        return arrival.warning_s

    def warnings(self, at="main"):
        return len(self.times("warning", True, at))

    def faults(self, at="main"):
        return [name for _, name in self.changes("fault", at) if name]


def run(loaded, target="host", feed="phasors", observe=None):
    return Run(list(simulation.simulate(loaded, simulation.stations_on(target, feed), observe)))


def simulate(*args, target="host", feed="phasors", observe=None, **kwargs):
    return run(scenario(*args, **kwargs), target, feed, observe)


def steady_run(site, mph, heading="east", **more):
    """One short train, from outside the approach or 45 s out. Also gives when its tail clears."""
    approach = float(site["approach_west" if heading == "east" else "approach_east"].split()[0])
    out = min(approach + 3 * mph * MPH, 45 * mph * MPH)
    tail_clears = seconds(out + ISLAND_FT + 60, mph)
    trains = [train(mph, out, heading, length="60 ft")]
    return simulate(site, trains, duration=tail_clears + 12, **more), tail_clears


def mph_to_cross(feet, in_seconds=35):
    return feet / in_seconds / MPH
