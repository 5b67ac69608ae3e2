"""The `host` and `micropython` targets: the firmware on the desktop board, here or behind a pipe."""

import os
import subprocess
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from crossbuck.errors import DeviceError
from crossbuck.flashing.sources import desktop_program
from crossbuck.rig import host_kernel, runtimes
from crossbuck.rig.feeds import Feed
from crossbuck.rig.host_seal import HostSeal
from crossbuck.rig.station import SILENT, Link, Report, Response, Station
from crossbuck.rig.wheels import WheelFeed
from crossbuck_boards.desktop.exchange import DesktopUnit, pack, unpack, unwords, words
from crossbuck_fw.frame import WHEEL_CLOCK_MASK


class MicroPythonUnit:
    """DesktopUnit's twin, in a process of its own."""

    def __init__(self, folder: Path, front_end: Sequence[float]) -> None:
        self._program = runtimes.micropython()
        library = folder / "lib"
        for path, source in desktop_program().items():
            (library / path).parent.mkdir(parents=True, exist_ok=True)
            (library / path).write_bytes(source)
        serve = library / "crossbuck_boards" / "desktop" / "serve.py"
        self._errors = folder / "errors"
        with self._errors.open("wb") as errors:
            self._process = subprocess.Popen(
                [self._program, serve, f"{folder}/", *map(repr, front_end)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=errors,
                env=os.environ | {"MICROPYPATH": str(library)},
            )

    def exchange(self, stimulus: Sequence[bytes]) -> list[bytes]:
        process = self._process
        assert process.stdin
        assert process.stdout
        with suppress(OSError):
            process.stdin.write(pack(stimulus))
            process.stdin.flush()
            if process.stdout.peek(1)[:1] == b"\x04":  # type: ignore[attr-defined]
                return unpack(process.stdout.read)
        process.kill()
        said = process.stdout.read() + self._errors.read_bytes()
        raise DeviceError(
            f"{self._program} stopped running the firmware: {said.decode(errors='replace')[-600:]}"
        )

    def close(self) -> None:
        self._process.kill()
        with suppress(OSError):
            self._process.communicate()


class DesktopStation(Station):
    def __init__(
        self,
        feed: Feed,
        files: dict[str, bytes],
        on_micropython: bool = False,
        wheels: WheelFeed | None = None,
    ) -> None:
        """`files` are what the unit finds in its flash."""
        self._feed, self._on_micropython = feed, on_micropython
        self._wheels = wheels
        self._flash = tempfile.TemporaryDirectory(prefix="crossbuck-")
        self.folder = Path(self._flash.name)
        for name, data in files.items():
            (self.folder / name).write_bytes(data)
        self.unit: DesktopUnit | MicroPythonUnit | None = None

    def step(
        self, frame: int, inputs: int = 0, typed: bytes = b"", received: Link = SILENT
    ) -> Response:
        if self.unit is None:
            front_end = list(self._feed.front_end)
            if self._on_micropython:
                self.unit = MicroPythonUnit(self.folder, front_end)
            else:
                self.unit = DesktopUnit(
                    f"{self.folder}/", front_end, host_kernel.correlate, HostSeal
                )
        faults, readings, samples = self._feed.measure(frame)
        changes = self._wheels.changes(frame) if self._wheels else []
        wheels = [n for t, levels in changes for n in (round(t * 1e6) & WHEEL_CLOCK_MASK, levels)]
        row, printed, first, second = self.unit.exchange(
            [words([inputs, faults]), readings, samples, typed, *received, words(wheels)]
        )
        report = Report(*unwords(row))
        return Response(report, report.outputs, printed, (first, second))

    def cut_power(self) -> None:
        if isinstance(self.unit, MicroPythonUnit):
            self.unit.close()
        self.unit = None

    def close(self) -> None:
        self.cut_power()
        self._flash.cleanup()
