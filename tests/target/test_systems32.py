"""Axle counters, conventional control and the overlay on 32-bit MicroPython, under heap_lock."""

import pytest

from crossbuck.rig.judge import judge
from crossbuck.rig.simulation import simulate, stations_on
from crossbuck.site.library import shipped
from crossbuck.site.load import load_scenario

SUITES = ("axle-counters", "conventional", "overlay")


@pytest.mark.parametrize("name", [name for name in shipped() if name.startswith(SUITES)])
def test_a_scenario_holds_with_every_unit_on_micropython(name, micropython):
    scenario = load_scenario(shipped()[name])
    stations = stations_on("micropython", "phasors")
    records = list(simulate(scenario, stations, outstations_on_micropython=True))
    assert [verdict for verdict in judge(scenario.expectations, records) if verdict.failure] == []
