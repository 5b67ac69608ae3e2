import pytest

from crossbuck.rig import simulation
from crossbuck_fw.service.lines import seal
from crossbuck_fw.wiring import ROAD_CLEAR
from support import crossing, scenario


class Unit:
    """A commissioned ESP32, stepped by hand."""

    def __init__(self, chip, loaded):
        self.station = simulation.stations_on(chip)(loaded, loaded.crossings[0])
        self.troubles = self.station.troubles
        self.frame, self.inputs = 0, 0

    def run(self, frames, typed=b""):
        responses = []
        for _ in range(frames):
            self.frame += 1
            responses.append(self.station.step(self.frame, self.inputs, typed))
            typed = b""
        return responses

    def clear(self, frames):
        return [bool(response.relays & ROAD_CLEAR) for response in self.run(frames)]

    def faults(self, frames):
        return {response.report.fault for response in self.run(frames)} - {None}

    def ask(self, line, frames=8):
        return b"".join(r.printed for r in self.run(frames, seal("test", line))).decode()


@pytest.fixture
def start(micropython):
    units = []

    def started(chip="esp32", site=None, settle=True, **world):
        site = site or crossing(pickup_delay=2)
        units.append(Unit(chip, scenario(site, duration=600, **world)))
        assert not settle or units[-1].clear(60)[-1]
        return units[-1]

    yield started
    for unit in units:
        unit.station.close()


@pytest.fixture
def unit(start):
    return start()
