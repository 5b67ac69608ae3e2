"""What flashing has to know about each kind of board."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from crossbuck.errors import InputError
from crossbuck.site.scenario import Crossing
from crossbuck_boards.esp32 import chips
from crossbuck_boards.pico import pins
from crossbuck_fw.service.settings import Settings

OLDEST_MICROPYTHON = (1, 25)


@dataclass(frozen=True)
class BoardKind:
    name: str
    folder: str  # in boards/
    platform: str  # MicroPython's sys.platform
    chip: str  # as in os.uname().machine
    architecture: str  # for mpy-cross
    problems: Callable[[Settings], list[str]]
    download: str  # where to get the right MicroPython
    install: str  # and how to put it on

    @property
    def advice(self) -> str:
        return f"{self.download} {self.install}"

    def check(self, crossing: Crossing, site: Path) -> None:
        problems = self.problems(crossing.settings)
        if problems:
            raise InputError(f'{site}: crossing "{crossing.name}": {problems[0]}')


PICO = BoardKind(
    "pico",
    "pico",
    "rp2",
    "RP2040",
    "armv6m",
    pins.problems,
    "Download RPI_PICO.uf2, 1.25 or later, from micropython.org/download/RPI_PICO.",
    "Hold BOOTSEL while you plug the Pico in, and copy the file to the drive RPI-RP2.",
)
ESP32, ESP32S3 = (
    BoardKind(
        chip.name,
        "esp32",
        "esp32",
        chip.name.upper(),
        "xtensawin",
        chip.problems,
        f"Download the .bin, 1.25 or later, from micropython.org/download/{build}.",
        "Give it to `crossbuck flash --runtime`.",
    )
    for chip, build in ((chips.ESP32, "ESP32_GENERIC"), (chips.S3, "ESP32_GENERIC_S3"))
)
BOARDS = {board.name: board for board in (PICO, ESP32, ESP32S3)}
