"""`crossbuck emulate`: a simulation that does not end, with one unit's console on a serial port."""

from collections.abc import Callable
from dataclasses import replace
from queue import SimpleQueue

from crossbuck.device.attendant import Attendant
from crossbuck.device.virtual_port import VirtualPort
from crossbuck.errors import InputError
from crossbuck.reports.table import describe
from crossbuck.rig import simulation
from crossbuck.rig.desktop import DesktopStation
from crossbuck.rig.feeds import PhasorFeed
from crossbuck.rig.records import Recorder
from crossbuck.rig.station import SILENT, UNPOWERED, Link, Response, Station
from crossbuck.rig.wheels import WheelFeed
from crossbuck.site.scenario import Crossing, Scenario
from crossbuck_fw.frame import FRAMES_A_SECOND
from crossbuck_fw.wiring import MAINTENANCE

_FOR_EVER_S = 1e8
AHEAD_FRAMES = 5  # how far the world is worked out, and so how soon it can be changed


class _QuitError(Exception):
    pass


class LiveFeed(PhasorFeed):
    _FRAMES_A_CHUNK = AHEAD_FRAMES


class _AttendedStation(Station):
    """A station with a serial cable in it, and a person beside it."""

    def __init__(self, station: Station, emulation: "Emulation") -> None:
        self._station, self._emulation = station, emulation
        self._recorder = Recorder(emulation.crossing)

    def step(
        self, frame: int, inputs: int = 0, typed: bytes = b"", received: Link = SILENT
    ) -> Response:
        emulation, attendant = self._emulation, self._emulation.attendant
        attended = frame >= emulation.attended_from
        if attended:
            typed += emulation.port.wait_for_frame()
            emulation.obey(frame)
        if attendant.powered:
            inputs |= MAINTENANCE if attendant.maintenance else 0
            response = self._station.step(frame, inputs, typed, received)
        else:
            self._station.cut_power()
            response = UNPOWERED
        emulation.port.write(response.printed)
        for record in self._recorder.changes(frame / FRAMES_A_SECOND, response) if attended else ():
            if record.value or frame > emulation.attended_from:
                emulation.say(frame, describe(record))
        return response

    def cut_power(self) -> None:
        self._emulation.port.wait_for_frame()  # time passes at the same rate, and typing is lost
        self._station.cut_power()

    def close(self) -> None:
        self._station.close()


class Emulation:
    def __init__(
        self,
        scenario: Scenario,
        crossing: Crossing,
        port: VirtualPort,
        tell: Callable[[str], None],
        target: str = "host",
        blank: bool = False,
        maintenance: bool = False,
        bare: bool = False,
    ) -> None:
        """A `blank` unit has only firmware, and its trains wait for `go`. A `bare` one lacks that."""
        self._bare = bare
        self._scenario = replace(scenario, duration=_FOR_EVER_S)
        self.crossing, self.port = crossing, port
        self._tell, self._target, self._blank = tell, target, blank
        self.attendant = Attendant(scenario.world, crossing, maintenance, running=not blank)
        self.orders: SimpleQueue[str] = SimpleQueue()  # from any thread; attendant.HELP lists them
        self._pending: list[tuple[int, str]] = []
        # A commissioned unit has proved its track clear before anyone can talk to it.
        self.attended_from = simulation.first_frame(scenario) if blank else 0

    def run(self) -> None:
        """Until the order `quit`."""
        try:
            for _ in simulation.simulate(self._scenario, self._make_station):
                pass
        except _QuitError:
            return

    def say(self, frame: int, text: str) -> None:
        self._tell(f"{(frame - self.attended_from) / FRAMES_A_SECOND:8.1f} s  {text}")

    def obey(self, frame: int) -> None:
        while not self.orders.empty():
            order, due = self.orders.get().strip(), frame + AHEAD_FRAMES
            if order.lower() in ("quit", "exit"):
                raise _QuitError
            try:
                if order:
                    self._pending.append((due, self.attendant.do(order, due / FRAMES_A_SECOND)))
            except InputError as error:
                self._tell(str(error))
        while self._pending and self._pending[0][0] <= frame:
            self.say(frame, self._pending.pop(0)[1])

    def _make_station(self, scenario: Scenario, crossing: Crossing) -> Station:
        feed = LiveFeed(scenario.world, crossing, scenario.seed)
        wheels = WheelFeed(scenario, crossing.name)
        if crossing is not self.crossing:
            return DesktopStation(feed, simulation.stored_files(scenario, crossing), wheels=wheels)
        files = {} if self._blank else simulation.stored_files(scenario, crossing)
        if self._target == "pico":
            from crossbuck.emulator.station import PicoStation, program_for

            files |= {} if self._bare else program_for(scenario, crossing)
            pico = PicoStation(scenario, crossing, files, reports=False)
            pico.rails.ahead_s = (AHEAD_FRAMES - 2) / FRAMES_A_SECOND
            return _AttendedStation(pico, self)
        return _AttendedStation(
            DesktopStation(feed, files, self._target == "micropython", wheels), self
        )
