"""A unit on the bench: its console, its switches and its flash, a frame at a time."""

import pytest

from crossbuck.device.attendant import Attendant
from crossbuck.device.client import Client, RefusedError
from crossbuck.device.emulation import AHEAD_FRAMES, LiveFeed
from crossbuck.rig.desktop import DesktopStation
from crossbuck.rig.simulation import stored_files
from crossbuck_fw import faults
from crossbuck_fw.wiring import MAINTENANCE, ROAD_CLEAR
from support import scenario


class Bench:
    """It is also a serial port, on which a frame passes whenever there is nothing to read."""

    def __init__(self, loaded=None, files=None, target="host", maintenance=False, go=False):
        self.scenario = loaded or scenario()
        self.crossing = self.scenario.crossings[0]
        files = stored_files(self.scenario, self.crossing) if files is None else files
        self.attendant = Attendant(self.scenario.world, self.crossing, maintenance, running=False)
        feed = LiveFeed(self.scenario.world, self.crossing, 0)
        self.station = DesktopStation(feed, files, target == "micropython")
        self.folder = self.station.folder
        self.frame, self.typed, self.printed = 0, b"", b""
        self.reports = []
        self.client = Client(self, "bench")
        self.run(15 if files else 0.1)
        if go:
            self.do("go")

    def step(self):
        self.frame += 1
        typed, self.typed = self.typed, b""
        response = self.station.step(self.frame, MAINTENANCE * self.attendant.maintenance, typed)
        self.printed += response.printed
        self.reports.append(response.report)

    def run(self, seconds):
        for _ in range(round(10 * seconds)):
            self.step()

    def do(self, order, then_s=0.5):
        self.attendant.do(order, (self.frame + AHEAD_FRAMES) / 10)
        self.run(then_s)

    def type(self, keys, seconds=1):
        """What a person at a terminal would see."""
        self.printed, self.typed = b"", keys.encode() if isinstance(keys, str) else keys
        self.run(seconds)
        seen, self.printed = self.printed, b""
        return seen.decode(errors="replace")

    def ask(self, *commands):
        return ["\n".join(self.client.ask(command)) for command in commands][-1]

    def refusal(self, *commands):
        with pytest.raises(RefusedError) as refused:
            self.ask(*commands)
        return str(refused.value)

    def events(self):
        return [line.split(None, 3)[3] for line in self.client.ask("history events")[1:]]

    def cycle_power(self, then_s=15):
        self.station.cut_power()
        self.run(then_s)

    @property
    def warning(self):
        return not self.reports[-1].outputs & ROAD_CLEAR

    @property
    def faults(self):
        return faults.names(self.reports[-1].faults)

    @property
    def in_waiting(self):
        return len(self.printed)

    def read(self, size):
        if not self.printed:
            self.step()
        data, self.printed = self.printed[:size], self.printed[size:]
        return data

    def write(self, data):
        self.typed += data
