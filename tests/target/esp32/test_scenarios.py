import pytest

from crossbuck.rig.judge import judge, safety
from crossbuck.site.library import shipped
from crossbuck.site.load import load_scenario
from support import crossing, run, simulate, train

pytestmark = pytest.mark.usefixtures("micropython")
STANDARD = [name for name in shipped() if name.startswith("standard/")]


@pytest.mark.parametrize(
    ("chip", "name"),
    [
        *[("esp32", name) for name in STANDARD],
        ("esp32", "corridor/vital-io-train-enters-over-joints"),
        ("esp32s3", "axle-counters/railcar"),
    ],
)
def test_a_shipped_scenario_meets_its_expectations(chip, name):
    """The railcar needs the wheel inputs, and the links to the heads. The corridor
    orders a relay's drop against the stick that is set in the same frame."""
    scenario = load_scenario(shipped()[name])
    records = run(scenario, chip).records
    verdicts = [*judge(scenario.expectations, records), safety(scenario.expectations, records)]
    assert [verdict for verdict in verdicts if verdict.failure] == []


def test_the_s3_warns_as_the_host_does_at_its_highest_rate():
    site, trains = crossing(211, 2500, island_frequency=13100), [train(50, 2600)]
    on_s3, on_host = (simulate(site, trains, duration=38, target=t) for t in ("esp32s3", "host"))
    assert on_s3.warning_s() == pytest.approx(on_host.warning_s(), abs=0.5)
    assert on_s3.faults() == []
