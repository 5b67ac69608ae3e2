import pytest

from crossbuck.device import history
from crossbuck_fw.service import store
from support import crossing, fault, scenario, train


@pytest.fixture
def uncalibrated(bench):
    def make(loaded, **more):
        files = {store.FILE: store.encode(loaded.crossings[0].settings, None)}
        return bench(loaded, files, **more)

    return make


def test_the_guided_steps_find_the_rails_and_give_a_true_warning(uncalibrated, target):
    track = {"ballast": 5, "rail_resistance": 0.1, "rail_inductance": 0.52}
    site = scenario(crossing(west=3000, east=3500), [train(45, 3600, "west")], **track)
    unit = uncalibrated(site, target=target)
    assert "on the east approach" in unit.ask("calibrate")
    unit.ask("calibrate clear")
    for step in ("end", "half", "island"):
        unit.do(f"shunt {step}")
        unit.ask(f"calibrate {step}")
    unit.do("shunt off", 2)
    assert unit.ask("calibrate save") == "calibrated"
    _, found = store.load(f"{unit.folder}/")
    assert found.ballast == pytest.approx(5, rel=0.05)
    assert found.inductance == pytest.approx(0.52, rel=0.01)
    assert found.resistance == pytest.approx(0.1 * 1.56**0.5, rel=0.1)
    unit.run(15)
    unit.do("go", 58)
    (move,) = history.read(unit.client, "trains")[1]
    assert 29 <= move["warning_s"] <= 32


@pytest.mark.parametrize(
    "world",
    [
        {"trains": [train(10, out=3000)]},
        {"trains": [train(0, out=2500)]},
        {"trains": [train(0, out=-60)]},
        {"faults": [fault("false-shunt", position="-1500 ft", resistance=0.06)]},
        {"faults": [fault("broken-rail", position="-400 ft")]},
        {"faults": [fault("interference", volts=0.2, frequency=156.5)]},
    ],
    ids=["moving", "standing", "on the island", "false shunt", "broken rail", "beat"],
)
def test_a_track_that_is_not_clear_and_sound_is_refused(uncalibrated, world):
    unit = uncalibrated(scenario(**world))
    unit.do("go", 3)
    unit.refusal("calibrate clear")
    assert "start with 'calibrate clear'" in unit.refusal("calibrate save")
    assert unit.warning


@pytest.mark.parametrize(("feet", "ohms"), [(200, 0.5), (2200, 0.5), (3000, 0.06)])
def test_a_unit_is_not_recalibrated_on_a_shunt_that_it_can_see(bench, feet, ohms):
    salt = fault("false-shunt", position=f"{feet} ft", resistance=ohms)
    unit = bench(scenario(faults=[salt]), maintenance=True, go=True)
    unit.run(30)
    assert "a train or a shunt" in unit.refusal("calibrate clear")
    unit.ask("calibrate forget")
    unit.cycle_power()
    assert unit.faults == ["uncalibrated"]


def test_a_first_calibration_on_salt_is_noted_and_then_fails_the_half_way_shunt(uncalibrated):
    salt = fault("false-shunt", position="200 ft", resistance=0.5)
    unit = uncalibrated(scenario(faults=[salt], ballast=10), go=True)
    unit.run(2)
    assert "Look for salt" in unit.ask("calibrate clear")
    unit.do("shunt half")
    unit.refusal("calibrate half")


def test_a_shunt_in_the_wrong_place_is_refused_and_spoils_nothing(uncalibrated):
    unit = uncalibrated(scenario(ballast=8))
    unit.ask("calibrate clear")
    assert "not a 0.06 ohm shunt 1750 ft out" in unit.refusal("calibrate half")
    unit.do("shunt -1000 ft")
    assert "not a 0.06 ohm shunt" in unit.refusal("calibrate half")
    assert "does not see a shunt" in unit.refusal("calibrate island")
    assert "not proved" in unit.ask("calibrate save")
    assert store.load(f"{unit.folder}/")[1].ballast == pytest.approx(8, rel=0.1)


def test_readings_taken_under_other_settings_cannot_be_saved(uncalibrated):
    unit = uncalibrated(scenario())
    unit.ask("calibrate clear", "set approach_west 3000", "save")
    assert "start with 'calibrate clear'" in unit.refusal("calibrate save")
