"""What is known to lie outside the envelope, or at its edge, and how much warning it still gets."""

import itertools
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks import table
from crossbuck.rig import simulation
from crossbuck.rig.records import Record
from crossbuck.site.load import build_scenario

Part = dict[str, Any]


class Site(NamedTuple):
    hz: int
    feet: int
    ballast: float

    @property
    def fastest(self) -> float:
        """In feet a second: it crosses the approach in 40 s."""
        return self.feet / 40


class Case(NamedTuple):
    trains: list[Part]
    faults: list[Part]
    seconds: float


_SITES = (Site(86, 4280, 2), Site(156, 3500, 10), Site(348, 2600, 30), Site(970, 1240, 100))


def _train(speed: float, due_s: float) -> Part:
    head = f"{-60 - speed * due_s} ft"
    return {"heading": "east", "head": head, "length": "200 ft", "speed": f"{speed} ft/s"}


def _behind(site: Site, gap_s: float) -> Iterator[Case]:
    for speed in (site.fastest, site.fastest / 3):
        due_s = 43 + 320 / speed + gap_s
        yield Case([_train(speed, 43), _train(speed, due_s)], [], due_s + 1)


def _chatter(site: Site, *periods: float) -> Iterator[Case]:
    for period in periods:
        yield Case([_train(site.fastest, 43)], [{"kind": "loss-of-shunt", "period": period}], 44)


def _lost(site: Site, after_s: float) -> Iterator[Case]:
    yield Case([_train(site.fastest, 43)], [{"kind": "loss-of-shunt", "from": 3 + after_s}], 44)


def _salt(site: Site, start_s: float, ramp_s: float) -> Iterator[Case]:
    for share, ohms in itertools.product((0.1, 0.4), (0.08, 0.5)):
        salt = {"kind": "false-shunt", "position": f"{-60 - share * site.feet} ft"}
        salt_at: Part = salt | {"resistance": ohms, "from": start_s, "ramp": ramp_s}
        yield Case([_train(site.fastest, ramp_s + 60)], [salt_at], ramp_s + 61)


_ROWS: dict[str, Callable[[Site], Iterator[Case]]] = {
    "A second train 60 s behind the first": lambda site: _behind(site, 60),
    "45 s behind": lambda site: _behind(site, 45),
    "30 s behind": lambda site: _behind(site, 30),
    "Chatter from the termination on, at 0.3 to 4 Hz": lambda s: _chatter(s, 3, 1.3, 0.6, 0.27),
    "At 8 to 17 Hz": lambda site: _chatter(site, 0.13, 0.08, 0.06),
    "The shunt is lost for good, 4 s after the train enters": lambda site: _lost(site, 4),
    "1.5 s after": lambda site: _lost(site, 1.5),
    "A train behind salt that came at once": lambda site: _salt(site, 1, 0),
    "That grew over two minutes": lambda site: _salt(site, 1, 120),
    "That was there when the unit started": lambda site: _salt(site, 0, 0),
}


def _run(site: Site, case: Case) -> list[Record]:
    sides = dict.fromkeys(("approach_west", "approach_east"), f"{site.feet} ft")
    document = {
        "duration": case.seconds,
        "track": {"ballast": site.ballast},
        "crossing": {"frequency": site.hz, **sides},
        "train": case.trains,
        "fault": case.faults,
    }
    scenario = build_scenario(document, Path("beyond"))
    return list(simulation.simulate(scenario, simulation.stations_on("host", "phasors")))


def measure() -> str:
    rows = []
    for name, cases in _ROWS.items():
        warnings = [
            [r.warning_s for r in _run(site, case) if r.warning_s is not None][-1]
            for site in _SITES
            for case in cases(site)
        ]
        short = sum(seconds < 20 for seconds in warnings)
        rows.append((name, f"{short} of {len(warnings)}", f"{min(warnings):.1f}"))
    return table(("Case", "Under 20 s", "Least (s)"), rows)
