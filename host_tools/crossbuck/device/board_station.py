"""A unit on a serial port as a Station: fed by the host, and paced by its own frames."""

from contextlib import suppress

from crossbuck.device import config
from crossbuck.device.client import Client
from crossbuck.errors import DeviceError, InputError
from crossbuck.rig.commission import calibrate
from crossbuck.rig.feeds import PhasorFeed
from crossbuck.rig.simulation import first_frame
from crossbuck.rig.station import SILENT, Link, Response, Station
from crossbuck.site.scenario import Crossing, Scenario
from crossbuck_boards.desktop.exchange import unwords
from crossbuck_fw.faults import CLIPPING
from crossbuck_fw.frame import frames

# Measurements go out this far ahead, to ride out the host's delays. Inputs go with them, and so
# reach the unit this much late.
AHEAD_FRAMES = 8
LONGEST_S = 4 * 3600
_MOST_IDLE_FRAMES = 100


def unplayable(scenario: Scenario, crossing: Crossing) -> str:
    """Why a serial cable is not enough for this scenario, if it is not."""
    if scenario.world.faults_of("power-cut", crossing.name):
        return "it cuts the unit's power"
    if scenario.commands:
        return "it types commands, which could change the unit's own settings"
    if crossing.settings.wiring().ports:
        return "the unit talks on its link, which the feed does not carry"
    if scenario.duration > LONGEST_S:
        return f"it is longer than {LONGEST_S // 3600} hours"
    return ""


class BoardStation(Station):
    def __init__(self, client: Client, scenario: Scenario, crossing: Crossing) -> None:
        if crossing.settings.axle_counters or crossing.settings.role != "crossing":
            raise InputError(
                f"{scenario.path}: the rig feeds a board only a predictor's measurements, so it"
                " cannot run axle counters or another role. Use --target pico."
            )
        self._client, self._first = client, first_frame(scenario)
        # All of it beforehand: a board does not wait while the world is worked out.
        feed = PhasorFeed(scenario.world, crossing, scenario.seed)
        end = frames(scenario.duration) + AHEAD_FRAMES
        self._measured = [feed.measure(frame) for frame in range(self._first, end + 1)]
        self._sent = 0
        calibration = calibrate(scenario, crossing)
        try:
            config.stage(client, config.read(client), crossing.settings)
            client.ask("rig " + calibration.text())
            client.watch(1)
        except DeviceError:
            with suppress(DeviceError):
                self.close()
            raise

    def step(
        self, frame: int, inputs: int = 0, typed: bytes = b"", received: Link = SILENT
    ) -> Response:
        wanted = frame - self._first + 1  # as the unit counts them
        while self._sent < wanted + AHEAD_FRAMES:
            measured = self._measured[self._sent]
            self._client.feed([inputs, measured.faults & CLIPPING, *unwords(measured.readings)])
            self._sent += 1
        report = self._client.next_report()
        for _ in range(_MOST_IDLE_FRAMES):  # between `watch` and the first measurement
            if report.frame:
                break
            report = self._client.next_report()
        if report.frame != wanted:
            raise DeviceError(
                f"{self._client.name}: the rig lost step with the unit, so this run shows nothing."
                " The maintenance input opened, the unit restarted, or this computer fell behind."
            )
        return Response(report, report.waves)

    def cut_power(self) -> None:
        raise DeviceError(f"{self._client.name}: the rig cannot cut a board's power.")

    def close(self) -> None:
        """Gives the unit back its own settings. Failing that it warns, for want of a feed."""
        self._client.cancel()
        self._client.ask("discard")
        self._client.ask("rig off")
