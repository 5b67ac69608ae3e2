"""Installing, on MicroPython's own littlefs, with a small program in place of the firmware."""

import ast

import pytest

from crossbuck.emulator.debug import Prompt
from crossbuck.emulator.station import flashed
from crossbuck.errors import DeviceError
from crossbuck.flashing import image, install
from crossbuck.flashing.boards import PICO

KEPT = {"unit.cfg": b"settings", "trains.new": b"history"}
OLD = {
    "main.py": b"#1",
    "crossbuck_fw/a.mpy": b"1",
    "crossbuck_fw/gone/b.mpy": b"",
    "board/c.mpy": b"c",
}
NEW = {
    "main.py": b"#2",
    "crossbuck_fw/a.mpy": bytes(4000),
    "board/c.mpy": b"c",
    "program.crc": b"2",
}


class Cable:
    """install.Prompt's twin, which is pulled out after so many exchanges."""

    port = "pico"

    def __init__(self, files, exchanges=1000):
        self.prompt, self._left = Prompt(flashed(files)), exchanges
        self.states = []

    def run(self, source):
        self._left -= 1
        if self._left < 0:
            raise DeviceError("pulled")
        printed = self.prompt.run(source)
        self.states.append(self.files())
        return printed

    def value(self, expression):
        return ast.literal_eval(self.run(f"print(repr({expression}))"))

    def files(self):
        found, mounted = {}, image.mount(self.prompt.pico.filesystem)
        for folder, _, names in mounted.walk("/"):
            for path in [f"{folder}/{name}".lstrip("/") for name in names]:
                with mounted.open(path, "rb") as file:
                    found[path] = file.read()
        return found


def test_an_update_never_leaves_a_mixture_that_would_run_and_keeps_the_units_own_files():
    cable = Cable(OLD | KEPT)
    assert install.identify(cable) is PICO
    assert install.install(cable, NEW, lambda _: None) == (3, [])
    assert cable.files() == NEW | KEPT
    for files in cable.states:
        assert files in (OLD | KEPT, NEW | KEPT) or "main.py" not in files
        assert KEPT.items() <= files.items()


def test_an_update_that_was_cut_off_in_mid_file_can_be_done_again():
    whole = Cable(OLD | KEPT)
    install.install(whole, NEW, lambda _: None)
    torn = [len(files.get("crossbuck_fw/a.mpy", b"")) for files in whole.states].index(3072)
    cable = Cable(OLD | KEPT, exchanges=torn + 1)
    with pytest.raises(DeviceError):
        install.install(cable, NEW, lambda _: None)
    again = Cable(cable.files())
    install.install(again, NEW, lambda _: None)
    assert again.files() == NEW | KEPT


def test_somebody_elses_program_is_set_aside_and_not_lost():
    theirs = {"main.py": b"#mine", "main.py.old": b"#older", "board/x.py": b"#"}
    cable = Cable(theirs)
    assert install.install(cable, NEW, lambda _: None)[1] == ["main.py.old.old", "board.old"]
    moved = {"main.py.old.old": b"#mine", "main.py.old": b"#older", "board.old/x.py": b"#"}
    assert cable.files() == NEW | moved
