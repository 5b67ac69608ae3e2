"""An emulated Pico on the bench, and short ways to ask things of it."""

from crossbuck.emulator.debug import post
from crossbuck.emulator.station import PicoStation
from crossbuck_fw.faults import names
from crossbuck_fw.service.lines import seal, unseal
from crossbuck_fw.wiring import ROAD_CLEAR


class Network:
    """A Load of the same impedance at every frequency, for each receiver."""

    def __init__(self, *ohms):
        self._ohms = ohms

    def ohms(self, hz, t, receiver):
        return self._ohms[receiver]

    def stray_volts(self, t, receiver):
        return 0.0


class Bench:
    """Steps a station, and keeps all that it has said."""

    def __init__(self, scenario, files):
        self.scenario = scenario
        self.station = PicoStation(scenario, scenario.crossings[0], files)
        self.pico, self.road = self.station.pico, self.station.relays[ROAD_CLEAR]
        self.frame = self.inputs = 0
        self.printed = b""
        self.faults = set()

    def run(self, seconds, typed=b""):
        for _ in range(round(seconds * 10)):
            self.frame += 1
            response = self.station.step(self.frame, self.inputs, typed)
            typed, self.report = b"", response.report
            self.printed += response.printed
            self.faults |= set(names(response.report.faults))

    def run_until(self, done, within):
        began = self.frame
        while not done():
            assert self.frame - began < within * 10, (self.report, self.printed)
            self.run(0.1)

    def ask(self, command, within=5):
        """The lines of the console's answer, which has to end well."""
        self.printed = b""
        self.run(0.1, seal("t", command))
        self.run_until(lambda: b"#t. " in self.printed and self.printed.endswith(b"\n"), within)
        lines = [unseal(line) for line in self.printed.splitlines()]
        *answer, verdict = [line[1] for line in lines if line and line[0] in ("t", "t.")]
        assert verdict == "ok"
        return answer

    def status(self):
        return {k: v.strip() for k, v in (line.split(":", 1) for line in self.ask("status"))}

    def inject(self, source):
        post(self.pico, source)

    def seconds_until_warning(self):
        assert self.road.up
        began = self.pico.now
        assert self.pico.run_until(lambda: not self.road.up, 2, step=0.002)
        seconds = self.pico.now - began
        self.frame = self.station._frame = int(self.pico.now * 10)
        return seconds

    def lost_nothing(self):
        """No fault was reported, and the relay never so much as dipped."""
        self.run(0.4)
        return self.road.up and not (self.road.drops or self.faults or self.pico.resets)
