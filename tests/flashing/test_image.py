"""`crossbuck image`, on a stand-in for the runtime: only its UF2 form and its banner matter here."""

import struct

import pytest

from crossbuck.errors import InputError
from crossbuck.flashing import image, uf2
from crossbuck.flashing.boards import PICO
from crossbuck.flashing.bundle import bundle
from crossbuck_fw import faults
from crossbuck_fw.service import declared, meanings, store
from support import crossing, document

BANNER = b"MicroPython v1.25.0 on 2025-04-15\0Raspberry Pi Pico with RP2040"


def runtime(banner=BANNER):
    return uf2.encode({uf2.FLASH: banner.ljust(256, b"\0")})


def test_an_image_holds_the_runtime_the_program_and_the_sites_settings(
    crossbuck, write_toml, tmp_path
):
    site = write_toml(document([crossing(), crossing(211, name="next", position="2 mi")]))
    given, made = tmp_path / "runtime.uf2", tmp_path / "out.uf2"
    given.write_bytes(runtime())
    options = ["--board", "pico", "--runtime", given, "--site", site, "--crossing", "next"]
    crossbuck("image", *options, "-o", made)

    pages = uf2.read(made)
    assert pages[uf2.FLASH].startswith(BANNER)
    assert all(address - address % 4096 + 3840 in pages for address in pages)
    files = image.mount(b"".join(pages[at] for at in sorted(pages) if at >= 0x100A0000))
    for path, data in bundle(PICO).items():
        with files.open(path, "rb") as file:
            assert file.read() == data
    with files.open(store.FILE, "rb") as file:
        settings, calibration = store.decode(file.read())
    assert (settings.name, settings.frequency, calibration) == ("next", 211, None)


def test_the_runtime_is_never_overwritten(crossbuck, tmp_path):
    given = tmp_path / "runtime.uf2"
    given.write_bytes(runtime())
    assert (
        "one of the inputs" in crossbuck("image", "--runtime", given, "-o", given, status=2).stderr
    )
    assert given.read_bytes() == runtime()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "not a UF2"),
        (b"<html>" * 200, "not a UF2"),
        (runtime()[:-512], "cut short"),
        (runtime()[:-7], "cut short"),
        (
            runtime().replace(struct.pack("<I", 0xE48BFF56), struct.pack("<I", 0xE48BFF59)),
            "not for the RP2040",
        ),
        (uf2.encode({0x20000000: bytes(256)}), "does not fit"),
        (runtime(b"Adafruit CircuitPython 9.0"), "not MicroPython"),
        (runtime(BANNER.replace(b"1.25", b"1.19")), "too old"),
        (runtime(BANNER.replace(b"Pico", b"Pico W")), "another board"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_runtime_is_refused_with_where_to_get_the_right_one(tmp_path, data, cause):
    (tmp_path / "wrong.uf2").write_bytes(data)
    with pytest.raises(InputError, match=f"wrong.uf2: .*{cause}.*micropython.org"):
        image.runtime(tmp_path / "wrong.uf2")


def test_a_boards_help_comes_from_a_file_and_not_from_its_heap(tmp_path, monkeypatch):
    files = bundle(PICO)
    (tmp_path / meanings.FILE).write_bytes(files[f"crossbuck_fw/service/{meanings.FILE}"])
    monkeypatch.setattr(meanings, "__file__", f"{tmp_path}/meanings.mpy")
    for setting in declared.DECLARED:
        assert setting.about.encode() not in files["crossbuck_fw/service/settings.mpy"]
        assert meanings.meaning("setting", setting.name, "") == setting.about
    for name, meaning in faults.DECLARED:
        assert meaning.encode() not in files["crossbuck_fw/faults.mpy"]
        assert meanings.meaning("fault", name, "") == meaning
