import random

import pytest

from crossbuck.device.client import RefusedError
from crossbuck.rig.commission import calibrate
from crossbuck.rig.feeds import PhasorFeed
from crossbuck_boards.desktop.exchange import unwords
from crossbuck_fw.fixed import ONE
from crossbuck_fw.sensing.calibration import Calibration
from support import scenario


@pytest.fixture
def rigged(bench):
    """A unit in rig mode, whose own island is shunted, and a way to feed it a clear track."""

    def make(**more):
        unit, clear = bench(maintenance=True, **more), scenario()
        reading = unwords(PhasorFeed(clear.world, clear.crossings[0], 0).measure(1).readings)
        unit.ask("set warning_time 40", "rig " + calibrate(clear, clear.crossings[0]).text())

        def feed(seconds, values=reading):
            for _ in range(round(10 * seconds)):
                unit.client.feed([0, 0, *values])
                unit.step()

        unit.do("shunt island")
        feed(15)
        assert not unit.warning
        return unit, feed

    return make


def test_rig_mode_shows_and_warns_in_the_first_frame_without_a_feed(rigged, target):
    unit, _ = rigged(target=target)
    unit.step()  # on the last measurement
    assert not unit.warning
    unit.step()
    assert unit.warning
    assert unit.faults == ["rig-feed"]
    assert unit.client.status()["mode"].startswith("RIG")


def test_rig_mode_warns_when_the_maintenance_input_opens(rigged):
    unit, feed = rigged()
    unit.do("maintenance off", 0)
    feed(0.1)
    assert unit.warning


@pytest.mark.parametrize("ending", ["rig off", "reboot"])
def test_rig_mode_ends_and_leaves_nothing_of_the_scenario(rigged, ending):
    unit, feed = rigged()
    assert "rig mode" in unit.refusal("save")
    assert "rig mode" in unit.refusal("calibrate clear")
    unit.ask(ending)
    feed(15)
    assert unit.warning
    assert unit.client.status()["mode"] == "in service"
    assert unit.ask("get warning_time") == "warning_time = 30 s"


def test_no_calibration_and_no_feed_that_the_console_takes_stops_the_unit(rigged, target):
    (unit, feed), rng = rigged(target=target), random.Random(4)
    usual, taken = calibrate(unit.scenario, unit.crossing), 0
    for _ in range(30):
        values = [getattr(usual, field) for field in Calibration.FIELDS]
        for place in rng.sample(range(len(values)), 2):
            values[place] *= 10 ** rng.uniform(-2, 2)
        try:
            unit.ask("rig " + Calibration(values).text())
        except RefusedError:
            continue
        taken += 1
        amps = round(values[-2] * ONE), round(values[-1] * ONE)
        for _ in range(4):
            r, x, island_r, island_x = (
                rng.choice([0, 1, 1, 1, -1]) * round(2 ** rng.uniform(12, 28)) for _ in range(4)
            )
            feed(rng.choice([0.1, 2]), [r, x, amps[0], island_r, island_x, amps[1]])
    assert taken > 5
