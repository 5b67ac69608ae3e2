import pytest

from crossbuck.rig.judge import judge, safety
from crossbuck.site.library import shipped
from crossbuck.site.load import load_scenario
from support import run


@pytest.mark.parametrize("name", shipped())
def test_a_shipped_scenario_meets_its_expectations(name):
    scenario = load_scenario(shipped()[name])
    records = run(scenario).records
    verdicts = [*judge(scenario.expectations, records), safety(scenario.expectations, records)]
    assert [verdict for verdict in verdicts if verdict.failure] == []
