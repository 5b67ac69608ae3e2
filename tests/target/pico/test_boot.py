"""Resets, their causes, and the checks at boot."""

from crossbuck.emulator.debug import Prompt
from crossbuck.emulator.station import flashed
from crossbuck.flashing import image
from crossbuck.flashing.boards import PICO
from crossbuck.flashing.bundle import bundle
from crossbuck_fw.wiring import MAINTENANCE


def test_a_hung_program_is_reset_within_two_seconds_and_comes_up_warning(unit):
    hung = unit.pico.now
    unit.inject("from board.thumb import wait_for_event\nwhile True: wait_for_event()")
    unit.run_until(lambda: unit.pico.resets, 3)
    assert unit.pico.resets[0] - hung < 2
    unit.run(0.1)
    unit.run_until(lambda: unit.report.frame, 6)
    status = unit.status()
    assert (status["warning"], status["faults"]) == ("ON", "none")
    assert status["up"].endswith("after watchdog")
    assert unit.road.last_edge < hung + 0.5


def test_a_crash_is_kept_and_a_damaged_file_is_found_at_the_next_boot(unit):
    files = image.mount(unit.pico.filesystem)
    with files.open("crossbuck_fw/service/commands.mpy", "rb") as file:
        program = file.read()
    at = unit.pico.filesystem.index(b"these commands")
    assert b"these commands" in program
    unit.pico.filesystem = unit.pico.filesystem[:at] + b"T" + unit.pico.filesystem[at + 1 :]
    unit.inject("controller.unit.chain.begin = None")
    unit.run_until(lambda: unit.pico.resets, 1)
    unit.run(0.1)
    unit.run_until(lambda: unit.report.frame, 6)
    assert unit.report.fault == "program"
    events = "\n".join(unit.ask("history events"))
    assert "started after crash: TypeError" in events
    assert "crossbuck_fw.unit, line" in events
    assert "crossbuck_fw/service/commands.mpy is damaged" in events
    assert not unit.road.up


def test_a_program_that_cannot_start_ends_at_the_prompt_where_it_can_be_flashed():
    pico = flashed(bundle(PICO) | {"crossbuck_fw/__init__.mpy": b"rubbish"})
    assert pico.run_until(lambda: b"Crossbuck has stopped" in pico.usb.received, 3)
    assert len(pico.resets) == 3
    pico.run(9)  # no watchdog is left running
    assert Prompt(pico).run("print(open('crash.txt').read())").startswith("ValueError")
    assert len(pico.resets) == 3


def test_the_fastest_sample_rate_is_saved_while_running_and_starts_after_a_reboot(unit):
    unit.inputs = MAINTENANCE
    unit.ask("set island_frequency 8900")
    assert "until you 'reboot'" in unit.ask("save")[-1]
    assert not unit.pico.resets
    assert not unit.road.up
    unit.ask("reboot")
    unit.run_until(lambda: unit.pico.resets, 1)
    unit.run(0.1)
    unit.run_until(lambda: unit.report.frame, 6)
    unit.run(1.6)
    assert unit.faults == {"uncalibrated"}
    assert round(unit.station.front_end.tones()[1].hz) == 8900
    events = "\n".join(unit.ask("history events"))
    assert "settings saved" in events
    assert "crash" not in events
