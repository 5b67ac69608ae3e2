import subprocess

import pytest

from crossbuck_fw.sensing.drive import ISLAND_AMPS
from crossbuck_fw.wiring import MAINTENANCE
from support import crossing, fault


def test_the_dac_drives_the_currents_that_were_asked_for(start):
    unit = start(site=crossing(86.3, 2000, pickup_delay=2))
    for _ in range(5):
        unit.run(1)
        carrier, island = unit.station.codecs.amps
        assert abs(carrier) == pytest.approx(0.5, rel=0.01)
        assert abs(island) == pytest.approx(ISLAND_AMPS, rel=0.01)
        assert carrier == pytest.approx(carrier[0], rel=0.01)  # so it is on frequency, unbroken


@pytest.mark.parametrize("chip", ["esp32", "esp32s3"])
def test_an_ordinary_flash_erase_loses_nothing(start, chip):
    unit = start(chip)
    unit.troubles.erase_ms, unit.inputs = 100, MAINTENANCE
    log = unit.station.folder.glob
    before = sum(path.stat().st_size for path in log("events.*"))
    for k in range(5):
        unit.ask(f"clock {1_800_000_000 + 1000 * k}", 1)
        assert all(unit.clear(30))
    assert sum(path.stat().st_size for path in log("events.*")) > before


@pytest.mark.parametrize("ms", [180, 176 + 88, 2 * 176, 400])
def test_blocks_lost_in_a_stall_warn_even_when_it_was_whole_laps_of_the_ring(unit, ms):
    unit.troubles.hang_ms = ms
    assert unit.faults(12) == {"samples-lost"}
    assert not any(unit.clear(5))
    assert unit.clear(60)[-1]


def test_no_stall_leaves_a_wrong_reading_believed(unit):
    for ms in range(110, 200, 9):
        unit.troubles.hang_ms = ms
        reports = [response.report for response in unit.run(33)]
        assert {report.ez for report in reports if not report.faults} <= {-1, *range(995, 1006)}


def test_a_stopped_adc_warns_and_frames_keep_their_pace(unit):
    unit.troubles.adc_stopped = True
    assert not unit.clear(3)[-1]
    first, *_, last = (response.report for response in unit.run(51))
    assert last.fault == "samples-lost"
    assert last.frame - first.frame == pytest.approx(50, abs=3)
    unit.troubles.adc_stopped = False
    assert unit.clear(70)[-1]


def test_hum_beyond_the_adcs_range_is_clipping(start):
    unit = start(faults=[fault("hum", 7, volts=2.2)])
    assert "clipping" in unit.faults(30)


def test_a_hang_drops_the_relays_and_the_tones_and_then_the_watchdog_restarts_it(unit):
    unit.troubles.hang_ms = 60_000
    assert not any(response.relays for response in unit.run(5)[3:])
    assert abs(unit.station.codecs.amps).max() == 0
    assert not any(unit.clear(30))
    assert unit.clear(50)[-1]
    assert "watchdog" in unit.ask("status")


def test_three_failures_running_leave_it_at_the_prompt_and_warning(start):
    unit = start(settle=False)
    (unit.station.folder / "board" / "tones.py").write_text("1 / 0")
    responses = unit.run(30)
    assert b"has stopped, and warns" in b"".join(response.printed for response in responses)
    assert not any(response.relays for response in responses)
    assert "ZeroDivisionError" in (unit.station.folder / "crash.txt").read_text()


def test_a_wave_that_will_not_stop_is_cut_off_and_latched(start):
    unit = start(settle=False)
    unit.troubles.stuck = "warning"
    responses = unit.run(90)
    assert responses[-1].report.fault == "output"
    assert not any(response.relays for response in responses[-20:])


def test_update_needs_the_maintenance_input_and_ends_at_the_prompt(unit):
    assert "maintenance" in unit.ask("update")
    unit.inputs = MAINTENANCE
    unit.run(2)
    assert "has stopped" in unit.ask("update", 20)
    assert not any(unit.clear(100))


def test_saving_settings_starts_the_streams_again_without_a_fault(start):
    unit = start("esp32s3")
    unit.inputs = MAINTENANCE
    unit.run(2)
    assert "saved" in unit.ask("set warning_time 31") + unit.ask("save", 30)
    assert unit.faults(80) == set()
    assert unit.clear(5)[-1]


def test_settings_that_the_chip_cannot_run_are_not_saved(unit):
    unit.inputs = MAINTENANCE
    unit.run(2)
    unit.ask("set island_frequency 13100")
    assert "7000 Hz at most" in unit.ask("save")


def test_a_long_answer_and_a_flood_of_typing_cost_no_frame(unit):
    assert unit.ask("get", 40).count("\n") > 40
    responses = unit.run(40, b"help\r" * 400)
    assert all(response.relays == responses[0].relays != 0 for response in responses)


@pytest.mark.parametrize(
    ("call", "refusal"),
    [
        ("Pin(24)", "invalid pin"),
        ("Pin(34, Pin.OUT)", "only be input"),
        ("RMT(7, pin=Pin(4), tx_carrier=(625, 50, 1))", "bitstream"),
        ("RMT(0, pin=Pin(4), clock_div=256, tx_carrier=(625, 50, 1))", "clock_div"),
        ("I2S(2, bits=16, **wires)", "invalid id"),
        ("I2S(0, bits=24, **wires)", "invalid bits"),
        ("I2S(0, bits=16, mck=Pin(0), **wires)", "TypeError"),
        ("UART(0, 9600, tx=Pin(4), rx=Pin(5), txbuf=256, rxbuf=256, timeout=0)", "fixed"),
        ("WDT(timeout=0)", "too short"),
    ],
)
def test_the_fake_refuses_what_the_port_refuses(start, micropython, call, refusal):
    folder = start(settle=False).station.folder
    (folder / "try.py").write_text(f"""
from crossbuck_boards.fake_esp32.machine import *
from crossbuck_boards.fake_esp32.rmt import RMT
wires = dict(sck=Pin(4), ws=Pin(5), sd=Pin(2), mode=I2S.RX, format=1, rate=16000, ibuf=9000)
{call}""")
    done = subprocess.run([micropython, folder / "try.py", "esp32"], capture_output=True, text=True)
    assert refusal in (done.stdout + done.stderr).splitlines()[-1]


def wheel_levels(start, micropython, polls):
    """Each poll finds that point 1's sensors have gone through these levels since the last."""
    folder = start(settle=False).station.folder
    (folder / "try.py").write_text(f"""
import sys
from crossbuck_boards.fake_esp32 import machine, pcnt
from crossbuck_boards.fake_esp32.clock import clock
from crossbuck_boards.fake_esp32.silicon import pads
sys.modules["machine"] = machine
from board.wheels import WheelCounters
from crossbuck_fw.frame import Wheels
for pad in pads.values():
    pad.energised = True
counters, wheels = WheelCounters([18, 19, 21, 22]), Wheels()
for poll in {polls}:
    pcnt.edges += [(0, 18 + k, not damped >> k & 1) for damped in poll for k in (0, 1)]
    clock.wait_us(5000)
    counters.poll()
counters.fill(wheels)
print("lost" if wheels.lost else list(wheels.levels[: wheels.count]))""")
    command = [micropython, folder / "try.py", "esp32"]
    return subprocess.run(command, capture_output=True, text=True).stdout.strip()


@pytest.mark.parametrize(
    ("polls", "levels"),
    [
        pytest.param([[1], [3], [2], [0]], [1, 3, 2, 0], id="a slow wheel"),
        pytest.param([[2, 3, 1, 0] * 3], [2, 3, 1, 0] * 3, id="three backwards, in an erase"),
        pytest.param([[1, 0], []], [1, 0], id="a pulse between polls"),
        pytest.param([[3], [], []], [1, 3], id="a cut cable"),
        pytest.param([[1, 3, 2, 0] * 70], "lost", id="more than can be kept"),
    ],
)
def test_each_change_of_a_wheel_sensor_is_given_in_order(start, micropython, polls, levels):
    assert wheel_levels(start, micropython, polls) == str(levels)
