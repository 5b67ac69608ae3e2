from dataclasses import replace

import pytest

from crossbuck.errors import InputError
from crossbuck.rig.commission import calibrate
from support import crossing, scenario

TRACK = {"rail_resistance": 0.09, "rail_inductance": 0.508}


@pytest.mark.parametrize("ballast", [2, 6, 30])
def test_a_clear_track_alone_gives_the_ballast(ballast):
    site = scenario(crossing(), ballast=ballast, **TRACK)
    found = calibrate(site, site.crossings[0], with_shunts=False)
    assert 1 / found.ballast == pytest.approx(1 / ballast, rel=0.1, abs=0.005)  # as leakage


def test_test_shunts_give_the_rails_constants():
    site = scenario(crossing(east=2500, termination_resistance=0.1), ballast=4, **TRACK)
    found = calibrate(site, site.crossings[0])
    assert found.resistance == pytest.approx(0.09 * 1.56**0.5, rel=0.05)
    assert found.inductance == pytest.approx(0.508, rel=0.01)
    assert found.termination == pytest.approx(0.1, rel=0.25)
    assert found.ballast == pytest.approx(4, rel=0.03)


def test_a_track_that_is_not_the_sites_is_refused():
    site = scenario(crossing(), ballast=30)
    shorter = replace(site.crossings[0].circuit, approach_west=1200)
    site.world.circuits = [shorter]
    with pytest.raises(InputError, match="which these approaches cannot give"):
        calibrate(site, replace(site.crossings[0], circuit=shorter), with_shunts=False)
