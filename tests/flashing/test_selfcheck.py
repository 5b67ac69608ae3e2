"""The checks at boot, on the bundle as it is installed."""

import pytest

from crossbuck.flashing.boards import PICO
from crossbuck.flashing.bundle import bundle
from crossbuck_fw.faults import PROGRAM
from crossbuck_fw.service import selfcheck

UNIT = "crossbuck_fw/unit.mpy"


def check(folder, files):
    for path, data in files.items():
        if data is not None:
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_bytes(data)
    return selfcheck.check(f"{folder}/", None)


def test_the_bundle_passes_whatever_the_unit_has_stored_beside_it(tmp_path):
    assert check(tmp_path, bundle(PICO) | {"unit.cfg": b"x", "main.py.old": b"x"}) == (0, [])


@pytest.mark.parametrize(
    ("path", "data"),
    [
        (UNIT, b"M\x06"),
        (UNIT, None),
        ("main.py", b""),
        ("crossbuck_fw/unit.py", b"# would be run in place of the .mpy"),
        ("boot.py", b"# would be run first"),
        (selfcheck.MANIFEST, None),
    ],
)
def test_a_changed_missing_or_foreign_file_is_a_fault_that_names_it(tmp_path, path, data):
    faults, (finding,) = check(tmp_path, bundle(PICO) | {path: data})
    assert faults == PROGRAM
    assert finding.startswith(path + " ")


@pytest.mark.parametrize("kept", [0, 20, 500, -1])
def test_a_manifest_that_was_cut_short_is_a_fault(tmp_path, kept):
    files = bundle(PICO)
    files[selfcheck.MANIFEST] = files[selfcheck.MANIFEST][:kept]
    assert check(tmp_path, files)[0] == PROGRAM


@pytest.mark.parametrize("name", ["mul", "div", "root", "narrow", "correlate"])
def test_a_routine_that_gives_a_wrong_answer_is_named(monkeypatch, name):
    monkeypatch.setattr(selfcheck, name, lambda *_: 0)
    assert selfcheck.wrong_answers(None) == [name]
