"""The `esp32` and `esp32s3` targets: the real driver, from main.py on, over fake peripherals."""

import os
import subprocess
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from crossbuck.errors import DeviceError
from crossbuck.flashing.boards import BOARDS
from crossbuck.flashing.bundle import with_manifest
from crossbuck.flashing.sources import Files, board_program
from crossbuck.rig import runtimes
from crossbuck.rig.codecs import Codecs
from crossbuck.rig.station import SILENT, Link, Report, Response, Station
from crossbuck.rig.watcher import Watcher
from crossbuck.rig.wheels import WheelFeed
from crossbuck.site.scenario import Crossing, Scenario
from crossbuck_boards.common.terminals import WHEEL_SENSORS, chosen
from crossbuck_boards.desktop.exchange import pack, unpack, unwords, words
from crossbuck_boards.esp32.chips import CHIPS
from crossbuck_fw.frame import FRAMES_A_SECOND
from crossbuck_fw.wiring import INPUT_NAMES, OUTPUT_NAMES

_POWER_ON = 1


@dataclass
class Troubles:
    """What a test may do to the chip."""

    erase_ms: int = 45  # each write to the flash
    hang_ms: int = 0  # once, in the next frame
    adc_stopped: bool = False
    stuck: str = ""  # an output that stays joined to the first RMT channel


class Process:
    """The chip, from one reset to the next."""

    def __init__(self, chip: str, flash: Path, cause: int, rtc_memory: bytes) -> None:
        self._program = runtimes.micropython()
        (stimuli, to_chip), (from_chip, responses) = os.pipe(), os.pipe()
        arguments = map(str, (chip, stimuli, responses, cause, rtc_memory.hex()))
        self._process = subprocess.Popen(
            [self._program, "crossbuck_boards/fake_esp32/serve.py", *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            bufsize=0,
            cwd=flash,
            pass_fds=(stimuli, responses),
            env=os.environ | {"MICROPYPATH": str(flash)},
        )
        os.close(stimuli)
        os.close(responses)
        self._stimuli, self._responses = os.fdopen(to_chip, "wb"), os.fdopen(from_chip, "rb")
        assert self._process.stdin
        assert self._process.stdout
        self._keys, self._screen = self._process.stdin, self._process.stdout
        os.set_blocking(self._keys.fileno(), False)
        os.set_blocking(self._screen.fileno(), False)

    def exchange(self, stimulus: list[bytes], typed: bytes) -> tuple[list[bytes], bytes]:
        response = []
        with suppress(OSError):
            self._keys.write(typed)  # what it has not read by 64 kB is lost, as on a UART
            self._stimuli.write(pack(stimulus))
            self._stimuli.flush()
            response = unpack(self._responses.read)
        printed = self._screen.read() or b""
        if not response:
            said = printed.decode(errors="replace")[-600:]
            raise DeviceError(f"{self._program} stopped running the firmware: {said}")
        return response, printed

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in (self._stimuli, self._responses, self._keys, self._screen):
            with suppress(OSError):
                pipe.close()


class Esp32Station(Station):
    """Relays are judged at the pins. Only the report is the firmware's own word."""

    _cause: int  # of the next start
    _rtc_memory: bytes
    _watcher: Watcher
    _reported: Report
    _rate_hz: int  # the ADC's

    def __init__(self, chip: str, scenario: Scenario, crossing: Crossing, stored: Files) -> None:
        board = BOARDS[chip]
        board.check(crossing, scenario.path)
        if os.name != "posix":
            raise DeviceError(f"--target {board.name} needs Linux or macOS.")
        self._chip = CHIPS[board.name]
        self.codecs, self.troubles = Codecs(scenario, crossing), Troubles()
        self._wiring = crossing.settings.wiring()
        self._wheels = WheelFeed(scenario, crossing.name) if self._wiring.wheel_points else None
        self._damped = 0
        self._flash = tempfile.TemporaryDirectory(prefix="crossbuck-")
        self.folder = Path(self._flash.name)
        program = board_program(board.folder, "fake_esp32", "desktop")
        for path, data in (with_manifest(program) | stored).items():
            (self.folder / path).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / path).write_bytes(data)
        self._process: Process | None = None
        self.resets = 0  # that the chip has made itself
        self.cut_power()

    def step(
        self, frame: int, inputs: int = 0, typed: bytes = b"", received: Link = SILENT
    ) -> Response:
        pins, troubles = self._chip.pins, self.troubles
        if not self._process:
            self._process = Process(self._chip.name, self.folder, self._cause, self._rtc_memory)
        typed = self._watcher.request(1) + typed
        stuck = pins.get(troubles.stuck, -1)
        energised = chosen(INPUT_NAMES, inputs & self._wiring.inputs)
        energised += chosen(WHEEL_SENSORS, ~self._damped) if self._wheels else []
        stimulus = [
            words([troubles.hang_ms, troubles.erase_ms, troubles.adc_stopped, stuck]),
            words([pins[name] for _, name in energised]),
            self.codecs.record(frame, self._rate_hz) if self._rate_hz else b"",
            *received,
            words(self._wheel_edges(frame)),
        ]
        troubles.hang_ms = 0
        (state, rtc_memory, up, played, first, second), printed = self._process.exchange(
            stimulus, typed
        )
        cause, self._rate_hz, _ = unwords(state)
        self.codecs.play(frame, played)
        printed = self._watcher.without_reports(printed)
        if cause:
            self.cut_power()
            self._cause, self._rtc_memory = cause, rtc_memory
            self.resets += 1
        waving = unwords(up)
        wired = chosen(OUTPUT_NAMES, self._wiring.outputs)
        relays = sum(bit for bit, name in wired if pins[name] in waving)
        return Response(self._in_step_with(relays), relays, printed, (first, second))

    def _in_step_with(self, relays: int) -> Report:
        """A relay takes most of a frame to drop, and the report of that frame may come first.
        It then waits for one frame, so that no effect is recorded before its cause."""
        report = self._watcher.report
        dropping = self._reported.outputs & ~report.outputs & relays
        given, self._reported = self._reported if dropping else report, report
        return given

    def _wheel_edges(self, frame: int) -> list[int]:
        edges = []
        for t, damped in self._wheels.changes(frame) if self._wheels else ():
            into_us = min(
                round((t - (frame - 1) / FRAMES_A_SECOND) * 1e6), 10**6 // FRAMES_A_SECOND
            )
            for bit, name in chosen(WHEEL_SENSORS, damped ^ self._damped):
                edges += [into_us, self._chip.pins[name], not damped & bit]
            self._damped = damped
        return edges

    def cut_power(self) -> None:
        if self._process:
            self._process.close()
        self._process, self._watcher, self._reported = None, Watcher(), Report()
        self._cause, self._rtc_memory, self._rate_hz = _POWER_ON, b"", 0

    def close(self) -> None:
        self.cut_power()
        self._flash.cleanup()
