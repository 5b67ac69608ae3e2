"""`image` and `flash` for an ESP32, on a stand-in for the runtime that has a real one's layout."""

from contextlib import nullcontext
from types import SimpleNamespace

import pytest

from crossbuck.errors import DeviceError, InputError
from crossbuck.flashing import esp, flash, image, install
from crossbuck.flashing.boards import BOARDS
from crossbuck.flashing.bundle import bundle
from crossbuck_boards.esp32.chips import CHIPS
from crossbuck_fw.service import store
from crossbuck_fw.wiring import OUTPUT_NAMES
from support import crossing, document
from support.commands import command  # noqa: F401
from support.esp_rom import Rom, runtime

# ruff: noqa: F811

MB = 1 << 20


@pytest.fixture
def given(tmp_path):
    def write(data):
        (tmp_path / "runtime.bin").write_bytes(data)
        return tmp_path / "runtime.bin"

    return write


@pytest.mark.parametrize(
    ("board", "data", "offset", "more", "size"),
    [
        ("esp32", runtime(), 0x1000, [], 4 * MB),
        ("esp32s3", runtime(9, b"1.27", vfs=False), 0, ["--flash-mb", 8], 8 * MB),
    ],
    ids=["esp32", "esp32s3"],
)
def test_an_image_holds_the_runtime_the_program_and_the_settings(
    command, write_toml, given, tmp_path, board, data, offset, more, size
):
    site, made = write_toml(document(crossing(211))), tmp_path / "out.bin"
    command("image", "--board", board, "--runtime", given(data), "--site", site, "-o", made, *more)
    whole = made.read_bytes()
    assert len(whole) == size and whole[offset:].startswith(data)
    files = image.mount(whole[2 * MB :], (size - 2 * MB) // 4096)
    for path, content in bundle(BOARDS[board]).items():
        with files.open(path, "rb") as file:
            assert file.read() == content
    with files.open(store.FILE, "rb") as file:
        assert store.decode(file.read())[0].frequency == 211


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "not MicroPython"),
        (b"UF2\n" + runtime(), "not MicroPython"),
        (runtime(9), "for an esp32s3"),
        (runtime(5), "not supported"),
        (runtime()[0xF000:], "app-bin"),
        (runtime()[:-100], "truncated"),
        (runtime(release=b"1.22"), "too old"),
        (runtime(vfs=False), "--flash-mb"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_runtime_that_will_not_do_is_refused(command, given, tmp_path, data, cause):
    made = tmp_path / "out.bin"
    assert cause in command(
        "image", "--board", "esp32", "--runtime", given(data), "-o", made, status=2
    )
    assert not made.exists()


def test_a_site_that_the_chip_cannot_run_is_refused(command, write_toml, given, tmp_path):
    site = write_toml(document(crossing(island_frequency=13100)))
    options = ["--runtime", given(runtime()), "--site", site, "-o", tmp_path / "out.bin"]
    assert "7000 Hz at most" in command("image", "--board", "esp32", *options, status=2)


@pytest.mark.parametrize(
    ("machine", "name"),
    [
        ("Generic ESP32 module with ESP32", "esp32"),
        ("Generic ESP32S3 module with ESP32S3", "esp32s3"),
        ("ESP32C3 module with ESP32C3", None),
        ("Generic ESP32S2 module with ESP32S2", None),
    ],
)
def test_the_chip_is_told_from_its_kin(machine, name):
    identity = ("micropython", (1, 25), 0x2B06, "esp32", machine)
    prompt = SimpleNamespace(port="port", run=lambda _: None, value=lambda _: identity)
    if name:
        assert install.identify(prompt).name == name
    else:
        with pytest.raises(DeviceError, match="Crossbuck runs on"):
            install.identify(prompt)


def test_esptool_writes_the_runtime_and_leaves_the_filesystem(given):
    pytest.importorskip("esptool")
    with Rom() as rom:
        esp.write(rom.port, esp.runtime(given(runtime())))
    assert rom.flash[0x1000:].startswith(runtime())
    assert set(rom.flash[2 * MB :]) == {0x5A}


def test_esptool_writes_nothing_to_another_kind_of_chip(given):
    pytest.importorskip("esptool")
    with Rom() as rom, pytest.raises(DeviceError, match=r"esptool could not write.*ESP32"):
        esp.write(rom.port, esp.runtime(given(runtime(9))))
    assert set(rom.flash) == {0x5A}


def test_a_bad_runtime_is_refused_before_the_board_is_touched(given):
    with pytest.raises(InputError, match="truncated"):
        flash.flash("no such port", print, print, given(runtime()[:-1]))


def test_a_unit_is_not_stopped_for_another_boards_runtime(given, monkeypatch):
    asked = []
    unit = SimpleNamespace(board="pico", ask=asked.append)
    monkeypatch.setattr(flash, "probe", lambda *_, **__: flash.Running.CROSSBUCK)
    monkeypatch.setattr(flash, "connect", lambda _: nullcontext(unit))
    with pytest.raises(InputError, match="not for the pico"):
        flash.flash("port", print, print, given(runtime()))
    assert not asked


@pytest.mark.parametrize("chip", CHIPS)
def test_no_vital_output_is_on_a_strapping_pin(chip):
    pins = [CHIPS[chip].pins[name] for name in OUTPUT_NAMES if name in CHIPS[chip].pins]
    assert len(set(pins)) == 8
    assert not set(pins) & ({0, 2, 5, 12, 15} if chip == "esp32" else {0, 3, 45, 46})
