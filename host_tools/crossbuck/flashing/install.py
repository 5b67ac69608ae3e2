"""Puts the program on a board that is at MicroPython's prompt, and leaves all its other files."""

import base64
import io
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any

from mpremote.transport import TransportError, TransportExecError
from mpremote.transport_serial import SerialTransport

from crossbuck.errors import DeviceError
from crossbuck.flashing.boards import BOARDS, OLDEST_MICROPYTHON, BoardKind
from crossbuck.flashing.bundle import bundle
from crossbuck.flashing.sources import MAIN, Files
from crossbuck_fw.service.selfcheck import MANIFEST, PROGRAM_PATHS

Progress = Callable[[float], None]  # from 0 to 1

_CHUNK = 3072
_PATIENCE_S = 20
_HELPERS = """
import os
from binascii import a2b_base64, crc32
def checksum(path):
    total = 0
    with open(path, "rb") as file:
        while data := file.read(1024):
            total = crc32(data, total)
    return total
def walk(folder):
    for entry in list(os.ilistdir(folder)):
        path = folder + "/" + entry[0]
        yield path, entry[1] == 0x4000
        if entry[1] == 0x4000:
            yield from walk(path)
def put(path, mode, text):
    with open(path, mode) as file:
        file.write(a2b_base64(text))
os.chdir("/")
"""


class Prompt:
    """MicroPython's raw REPL, through mpremote."""

    def __init__(self, port: str) -> None:
        self.port = port
        with self._speaking():
            self._transport = SerialTransport(port, timeout=_PATIENCE_S)
            self._transport.enter_raw_repl(soft_reset=False, timeout_overall=_PATIENCE_S)

    def run(self, source: str) -> None:
        with self._speaking():
            self._transport.exec(source)

    def value(self, expression: str) -> Any:  # noqa: ANN401
        with self._speaking():
            return self._transport.eval(expression)

    def reset(self) -> None:
        with self._speaking():
            self._transport.exec_raw_no_follow(
                "import machine, time; time.sleep_ms(20); machine.reset()"
            )

    def close(self) -> None:
        self._transport.serial.close()

    @contextmanager
    def _speaking(self) -> Iterator[None]:
        try:
            with redirect_stdout(io.StringIO()):  # where mpremote dumps what it did not expect
                yield
        except TransportExecError as error:
            said = error.error_output.strip().splitlines()[-1]
            cause = "its flash is full" if "28" in said or "ENOSPC" in said else said
            raise DeviceError(f"{self.port}: the board could not be flashed: {cause}.") from None
        except (TransportError, OSError):
            raise DeviceError(
                f"{self.port}: the board stopped answering. It warns until the program is whole: "
                "check the cable, and run `crossbuck flash` again."
            ) from None


def identify(prompt: Prompt) -> BoardKind:
    """Which board this is, if its MicroPython can run the firmware."""
    prompt.run("import os, sys")
    name, release, mpy, platform, machine = prompt.value(
        "(sys.implementation.name, tuple(sys.implementation.version)[:2],"
        " getattr(sys.implementation, '_mpy', 0), sys.platform, os.uname().machine)"
    )
    kinds = [b for b in BOARDS.values() if machine.replace("-", "").endswith(b.chip)]
    if not kinds:
        raise DeviceError(
            f"{prompt.port}: this is a {machine}. Crossbuck runs on: "
            f"{', '.join(f'{b.name} ({b.chip})' for b in BOARDS.values())}."
        )
    board = kinds[0]
    header = bundle(board)["crossbuck_fw/fixed.mpy"]  # native code needs the sub-version to match
    if name != "micropython" or platform != board.platform or release < OLDEST_MICROPYTHON:
        cause = "which cannot run Crossbuck"
    elif (mpy & 0xFF, mpy >> 8 & 3) != (header[1], header[2] & 3):
        cause = "which is newer than this release's compiler; 1.25 to 1.29 will do"
    else:
        return board
    raise DeviceError(
        f"{prompt.port}: this board has {name} {release[0]}.{release[1]}, {cause}. {board.advice}"
    )


def install(prompt: Prompt, files: Files, progress: Progress) -> tuple[int, list[str]]:
    """Returns how many files were copied, and the names given to others' files that were in the way.

    main.py goes first and comes back last. In between, the board starts at its prompt, and warns.
    """
    prompt.run(_HELPERS)
    set_aside = _set_aside(prompt)
    top = prompt.value("os.listdir()")
    if MAIN in top:
        prompt.run(f"os.remove({MAIN!r})")
    found: dict[str, bool] = {MANIFEST: False} if MANIFEST in top else {}
    for package in [path for path in PROGRAM_PATHS if path in top and "." not in path]:
        found |= {package: True} | dict(prompt.value(f"list(walk({package!r}))"))
    folders = {path[:at] for path in files for at, c in enumerate(path) if c == "/"}
    for path, is_folder in sorted(found.items(), reverse=True):
        if path not in (folders if is_folder else files):
            prompt.run(f"os.{'rmdir' if is_folder else 'remove'}({path!r})")
            del found[path]
    for folder in sorted(folders - set(found), key=lambda f: (f != "crossbuck_fw", f)):
        prompt.run(f"os.mkdir({folder!r})")

    total, done, copied = sum(map(len, files.values())), 0, 0
    for path in sorted(files, key=lambda path: path == MAIN):
        data = files[path]
        if path not in found or prompt.value(f"checksum({path!r})") != zlib.crc32(data):
            _copy(prompt, data, "main.new" if path == MAIN else path)
            copied += 1
        done += len(data)
        progress(done / total)
    prompt.run(f"os.rename('main.new', {MAIN!r})")
    return copied, set_aside


def _set_aside(prompt: Prompt) -> list[str]:
    top = prompt.value("os.listdir()")
    foreign = ["boot.py"] if "crossbuck_fw" in top else PROGRAM_PATHS
    renamed = []
    for path in [path for path in foreign if path in top]:
        renamed.append(path + ".old")
        while renamed[-1] in top:
            renamed[-1] += ".old"
        prompt.run(f"os.rename({path!r}, {renamed[-1]!r})")
    return renamed


def _copy(prompt: Prompt, data: bytes, path: str) -> None:
    for start in range(0, len(data) or 1, _CHUNK):
        text = base64.b64encode(data[start : start + _CHUNK]).decode()
        prompt.run(f"put({path!r}, {'ab' if start else 'wb'!r}, {text!r})")
    if prompt.value(f"checksum({path!r})") != zlib.crc32(data):
        raise DeviceError(
            f"{prompt.port}: {path} did not read back as it was written. The board warns until the "
            "program is whole: flash it again, and if this repeats, replace it."
        )
