import builtins
import os
import shutil
from binascii import crc32
from pathlib import Path

import pytest

from crossbuck.device import history
from crossbuck.rig.simulation import stored_files
from crossbuck_fw.service import store
from support import scenario

FORMAT_1 = Path(__file__).with_name("format_1")


@pytest.fixture(scope="module")
def stored():
    site = scenario()
    return stored_files(site, site.crossings[0])[store.FILE]


def with_checksum(body):
    return body + b"%08X\n" % crc32(body)


def test_files_of_format_1_still_open(bench, target):
    unit = bench(files={path.name: path.read_bytes() for path in FORMAT_1.iterdir()}, target=target)
    assert not unit.warning
    assert unit.client.status()["check number"] == "11B431E0"
    (move,) = history.read(unit.client, "trains")[1]
    assert (move["island_mph"], f"{move['time']:%Y-%m-%d}") == (45, "2027-01-15")
    assert "clock set" in unit.events()


def test_any_changed_byte_and_any_truncation_is_noticed(stored):
    for place in range(len(stored)):
        for data in (
            stored[:place],
            stored[:place] + bytes([stored[place] ^ 4]) + stored[place + 1 :],
        ):
            with pytest.raises(store.StoreError):
                store.decode(data)


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data.replace(b"=30\n", b"=20\n"),
        lambda data: with_checksum(data[:-9].replace(b"unit 1", b"unit 2")),
        lambda data: with_checksum(data[:-9] + b"from_the_future=1\n"),
        lambda data: with_checksum(data[:-9] + b"\xff\n"),
        lambda data: with_checksum(data[:-9] + b"calibration=1 2\n"),
        lambda data: with_checksum(data[:-9] + b"approach_west=0\napproach_east=0\n"),
    ],
    ids=["empty", "changed", "later", "unknown", "binary", "calibration", "unsound"],
)
def test_damaged_settings_mean_a_warning_and_a_named_fault(bench, target, stored, damage):
    unit = bench(files={store.FILE: damage(stored)}, target=target)
    assert unit.warning
    assert unit.faults == ["storage"]
    assert unit.client.status()["check number"] == "none"
    assert any(event.startswith("settings not loaded") for event in unit.events())


def test_a_damaged_unit_is_guarded_and_cannot_be_calibrated_on_defaults(bench):
    unit = bench(files={store.FILE: b"junk"})
    assert "maintenance" in unit.refusal("defaults", "save")
    unit.do("maintenance on")
    assert "no settings" in unit.refusal("discard", "calibrate clear")
    assert "no settings" in unit.refusal("save")
    unit.ask("set approach_west 3500", "set approach_east 3500", "save", "calibrate clear")
    unit.ask("calibrate save")
    unit.run(15)
    assert not unit.warning


def test_a_cut_after_any_frame_of_a_save_leaves_the_old_set_or_the_new(bench, tmp_path, target):
    unit = bench(target=target, maintenance=True)
    unit.ask("set warning_time 40", "set pickup_delay 9")
    unit.typed, found = b"save\r", []
    for frame in range(20):
        unit.step()
        flash = shutil.copytree(unit.folder, tmp_path / str(frame), ignore=lambda *_: ["lib"])
        settings, calibration = store.load(f"{flash}/")
        assert calibration
        found.append((settings.warning_time, settings.pickup_delay))
    assert found == sorted(found)
    assert set(found) == {(30, 8), (40, 9)}


@pytest.mark.parametrize("failing", ["open", "replace"])
def test_a_flash_that_fails_refuses_the_save_and_the_unit_carries_on(bench, monkeypatch, failing):
    def fail(*_):
        raise OSError(28, "full")

    unit = bench(maintenance=True)
    with monkeypatch.context() as patch:
        patch.setattr(builtins if failing == "open" else os, failing, fail)
        unit.do("maintenance off")
        unit.do("maintenance on")
        assert "the flash failed" in unit.refusal("set warning_time 40", "save")
    assert not unit.warning
    assert store.load(f"{unit.folder}/")[0].warning_time == 30
    assert "maintenance input opened" in unit.events()
