"""The positive start that the planner chooses, against trains that open up just outside it."""

import pytest

from crossbuck.planning.acceleration import Traction, positive_start_ft
from crossbuck.site.load import load_scenario
from crossbuck.site.quantities import METRE, MPH
from support import crossing, moves, simulate, train

GAIN = 0.5 * METRE


@pytest.mark.parametrize(
    ("hz", "feet", "ohms", "mph"), [(86, 1000, 1, 7.2), (156, 750, 0.5, 7.2), (970, 634, 2, 3.6)]
)
@pytest.mark.parametrize("off_ft", [-20, 20])
def test_a_row_of_poor_axles_that_opens_up_gets_twenty_seconds(hz, feet, ohms, mph, off_ft):
    reach = positive_start_ft(Traction.steady(GAIN), 12 * MPH, 30)
    planned = positive_start_ft(Traction.steady(GAIN), 12 * MPH, 30, hz)
    site = crossing(hz, feet, feet, positive_start=f"{planned} ft")
    opens = (feet + 30 - reach - off_ft) / (mph * MPH)
    run = moves((opens, mph), (opens + (12 - mph) * MPH / GAIN, 12))
    row = train(out=feet + 30, axles="every", shunt=ohms, length="300 ft", moves=run)
    assert simulate(site, [row], duration=opens + 40).warning_s() >= 20


def test_plan_covers_the_vehicles_run_and_the_spread_of_its_shunt(crossbuck, tmp_path):
    roads, vehicle, site = (tmp_path / name for name in ("roads.csv", "car.yaml", "site.toml"))
    roads.write_text(
        "crossingid,railroadmilepostnumber,crossingposition,crossingclosed,maximumtimetablespeed\n"
        "000001A,10,At Grade,No,30\n"
    )
    vehicle.write_text("vehicles: [{mass: 40, tractive_effort: [[0, 20000], [200, 20000]]}]")
    crossbuck("plan", roads, "--vehicle", vehicle, "-o", site)
    settings = load_scenario(site).crossings[0].settings
    spread = settings.positive_start - positive_start_ft(Traction.steady(GAIN), 30 * MPH, 30)
    assert 0 <= spread - 19_100 / settings.frequency < 10  # the feet of 0.06 ohm, at 0.5 mH/kft
