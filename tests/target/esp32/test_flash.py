"""`crossbuck flash`, whole, on a model of an ESP32's port: bootloader, prompt, and then the unit."""

import os
import subprocess
from pathlib import Path

import pytest

from crossbuck.flashing import image
from crossbuck.flashing.boards import ESP32
from crossbuck.flashing.bundle import bundle
from crossbuck.rig.esp32 import Esp32Station
from support import crossing, esp_rom, scenario
from support.commands import command  # noqa: F401

# ruff: noqa: F811

PROMPT = Path(esp_rom.__file__).with_name("esp_prompt.py")
FILESYSTEM = 2 << 20


class Board(esp_rom.Rom):
    """Xtensa code cannot run here, so what boots is the source of what was copied, on the fake."""

    def __init__(self, micropython, flash_file):
        self._micropython, self._file = micropython, flash_file
        super().__init__()

    def files(self):
        return image.mount(self._file.read_bytes()[FILESYSTEM:], 512)

    def start(self):
        self._file.write_bytes(self.flash)
        while self.powered:
            ends = {"stdin": self.wire, "stdout": self.wire}
            with subprocess.Popen([self._micropython, PROMPT, self._file], **ends):
                pass
            if "main.py" in self.files().listdir("/"):
                self._run_until_reset()

    def _run_until_reset(self):
        site, frame = scenario(crossing()), 0
        station = Esp32Station("esp32", site, site.crossings[0], {})
        while self.powered and not station.resets:
            frame += 1
            os.write(self.wire, station.step(frame, typed=self.heard()).printed)
        station.close()


@pytest.fixture
def board(micropython, tmp_path):
    pytest.importorskip("esptool")
    with Board(micropython, tmp_path / "flash.bin") as board:
        yield board


def test_a_blank_chip_is_given_micropython_and_the_program_and_is_then_updated(
    board, command, tmp_path
):
    runtime, program = tmp_path / "runtime.bin", bundle(ESP32)
    runtime.write_bytes(esp_rom.runtime())
    said = command("flash", "--port", board.port, "--runtime", runtime)
    assert f"{len(program)} files, of which {len(program)} were copied" in said
    assert "is running Crossbuck" in said
    assert board.flash[0x1000:].startswith(esp_rom.runtime())
    files = board.files()
    for path, content in program.items():
        with files.open(path, "rb") as file:
            assert file.read() == content

    said = command("flash", "--port", board.port)
    assert "stopped for the update" in said and "of which 1 were copied" in said
