"""Plays scenarios as tests, on a board or on any target."""

import time
from dataclasses import dataclass, field

from crossbuck.device.board_station import BoardStation, unplayable
from crossbuck.device.client import Client
from crossbuck.rig import simulation
from crossbuck.rig.judge import Verdict, judge, safety
from crossbuck.rig.records import Record
from crossbuck.rig.station import Station
from crossbuck.site.scenario import Crossing, Scenario


@dataclass
class Outcome:
    name: str
    records: list[Record] = field(default_factory=list)
    verdicts: list[Verdict] = field(default_factory=list)
    skipped: str = ""  # why it was not played
    error: str = ""  # why it could not be finished
    seconds: float = 0

    @property
    def failures(self) -> list[Verdict]:
        return [verdict for verdict in self.verdicts if verdict.failure]

    @property
    def warning_times(self) -> list[float]:
        return [record.warning_s for record in self.records if record.warning_s is not None]


def play(
    scenario: Scenario,
    on: Client | str,
    crossing: str | None = None,
    observe: simulation.Observer | None = None,
) -> Outcome:
    """`on` is a target's name, or a board. A board plays `crossing`, and the host any others."""
    began, name = time.monotonic(), scenario.path.stem
    stations = simulation.stations_on(on if isinstance(on, str) else "host", "phasors")
    if isinstance(on, Client):
        played = scenario.crossing(crossing)
        if why := unplayable(scenario, played):
            return Outcome(name, skipped=why)
        stations = _with_board(stations, on, played)
    records = list(simulation.simulate(scenario, stations, observe))
    verdicts = [*judge(scenario.expectations, records), safety(scenario.expectations, records)]
    return Outcome(name, records, verdicts, seconds=time.monotonic() - began)


def _with_board(
    others: simulation.StationMaker, client: Client, played: Crossing
) -> simulation.StationMaker:
    def make(scenario: Scenario, crossing: Crossing) -> Station:
        if crossing is played:
            return BoardStation(client, scenario, crossing)
        return others(scenario, crossing)

    return make
