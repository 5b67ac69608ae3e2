"""Real littlefs on the emulated flash: its timing, and a power cut at every operation."""

import random

from crossbuck.flashing.image import FILESYSTEM
from crossbuck.flashing.uf2 import FLASH


def test_history_writes_at_the_usual_erase_time_drop_no_lease(unit):
    unit.pico.flash.operations = []
    for _ in range(3):
        unit.inject("for n in range(12): controller.history.event('x' * 150)")
        unit.run(0.8)
    assert sum(operation.erase for operation in unit.pico.flash.operations) >= 3
    assert unit.lost_nothing()


def test_the_slowest_erase_lengthens_no_lease_and_resets_nothing(unit):
    unit.pico.flash.erase_s = 0.4
    unit.inject("for n in range(12): controller.history.event('x' * 150)")
    unit.run(2)
    assert unit.road.drops == 1
    assert unit.faults == {"samples-lost"}
    assert not unit.pico.resets


def cut_short(before, operations):
    """The filesystem after each whole operation, and with each one torn in two ways."""
    flash, rng = bytearray(before), random.Random(1)
    yield bytes(flash)
    for offset, result, _ in operations:
        at = slice(offset + FLASH - FILESYSTEM, offset + FLASH - FILESYSTEM + len(result))
        old, third = flash[at], len(result) // 3
        some_bits = bytes(
            a ^ (a ^ b) & rng.getrandbits(8) for a, b in zip(old, result, strict=True)
        )
        for state in (result[:third] + old[third:], some_bits, result):
            flash[at] = state
            yield bytes(flash)


def test_a_power_cut_at_every_flash_operation_of_a_save_leaves_the_old_set_or_the_new(prompt):
    pico = prompt.pico
    prompt.run("""
        import os, rp2, vfs
        from crossbuck_fw.sensing.calibration import Calibration
        from crossbuck_fw.service import store
        from crossbuck_fw.service.settings import Settings
        def save(seconds):
            list(store.save("/", Settings({"warning_time": str(seconds)}), Calibration([seconds] * 10)))
        def remount():
            vfs.umount("/")
            vfs.mount(vfs.VfsLfs2(rp2.Flash(), progsize=256), "/")
        def stored():
            remount()
            with open(store.FILE, "rb") as file:
                return file.read()
        save(30)
    """)
    compacted = False
    for seconds in range(31, 45):  # until one of them has had to compact the folder's log
        old = prompt.run("print(stored())")
        before, pico.flash.operations = pico.filesystem, []
        prompt.run(f"save({seconds})")
        operations, pico.flash.operations = pico.flash.operations, None
        after, new = pico.filesystem, prompt.run("print(stored())")
        compacted = any(o.erase and o.offset + FLASH - FILESYSTEM < 8192 for o in operations)
        if seconds == 31 or compacted:
            found = []
            for pico.filesystem in cut_short(before, operations):
                found.append(prompt.run("print(stored())"))
            assert set(found) == {old, new}
            whole = found[::3]  # two tears of one operation are alternatives, and have no order
            assert whole == [old] * whole.count(old) + [new] * whole.count(new)
            assert (found[0], found[-1]) == (old, new)
            for pico.filesystem in list(cut_short(before, operations))[1::6]:
                assert (
                    prompt.run("remount(); save(50); print(store.load('/')[0].warning_time)")
                    == "50.0"
                )
            pico.filesystem = after
        if compacted:
            break
    assert compacted
