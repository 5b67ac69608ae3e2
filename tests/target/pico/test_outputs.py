"""The relay is judged at its pin, whatever has become of the program."""

import numpy as np
import pytest

from crossbuck.emulator.circuits import Relay
from crossbuck.world.trains import Run, Train
from crossbuck_boards.pico.pins import PINS
from crossbuck_fw.frame import LEASE_MS
from crossbuck_fw.wiring import OUTPUT_NAMES

LEASE_S = LEASE_MS / 1000
CYCLE_S = 0.002
PHASES_US = (0, 500, 1000, 1500)  # of the wave's cycle
ASLEEP = "from board.thumb import wait_for_event\nwhile True: wait_for_event()"
PIO_PROGRAM = 0x50200048
PIO_CONTROL = 0x50200000


def after_a_last_renewal(unit, phase_us, failure):
    """The worst moment. Returns the seconds from the failure until the relay is down."""
    unit.inject(
        f"import time, machine\ntime.sleep_us({phase_us})\n"
        f"controller.board.renew(controller.unit.outputs)\nmachine.Pin(25, 1).on()\n{failure}"
    )
    failed = []
    unit.pico.watch(25, failed.append)
    assert unit.pico.run_until(lambda: failed, 0.5, step=0.001)
    return unit.seconds_until_warning() + 0.001


@pytest.mark.parametrize("phase_us", PHASES_US)
@pytest.mark.parametrize("failure", ["1 // 0", "machine.soft_reset()", ASLEEP])
def test_the_relay_is_down_within_half_a_second_of_a_failure(unit, failure, phase_us):
    assert after_a_last_renewal(unit, phase_us, failure) < 0.5


def test_the_relay_drops_in_an_endless_loop_with_interrupts_off(unit):
    assert after_a_last_renewal(unit, 0, "machine.disable_irq()\nwhile True: pass") < 0.5


def test_a_burst_of_renewals_banks_no_lease(unit):
    burst = "for _ in range(8): controller.board.renew(controller.unit.outputs)\n"
    seconds = after_a_last_renewal(unit, 0, burst + ASLEEP)
    waved_for = seconds - (unit.pico.now - unit.road.last_edge)
    assert LEASE_S - CYCLE_S < waved_for < LEASE_S + 8 * CYCLE_S


@pytest.mark.parametrize("level", [False, True])
def test_a_stuck_pin_drops_its_relay_and_latches_a_fault(unit, level):
    unit.pico.drive(PINS["island"], level)
    unit.run(1.2)
    unit.pico.drive(PINS["island"], None)
    unit.run(0.6)
    assert unit.report.fault == "output"
    assert not any(relay.up for relay in unit.station.relays.values())


def test_a_wave_that_does_not_stop_is_cut_off_and_latched(unit):
    chip = unit.pico.chip
    for address in range(32):  # the state machine goes deaf, and waves every pin for ever
        chip.write_uint32(PIO_PROGRAM + 4 * address, 0xA70B if address % 2 else 0xA703)
    unit.inject("controller.unit.chain.outputs.clear()")
    assert unit.seconds_until_warning() < 0.6
    unit.run(0.6)
    assert unit.report.fault == "output"
    assert not unit.road.up


def test_a_stopped_state_machine_does_not_hang_the_program(unit):
    unit.pico.chip.write_uint32(PIO_CONTROL, 0)
    unit.run(2)
    assert unit.report.fault == "output"
    assert not unit.pico.resets


def test_a_train_at_65_mph_is_warned_for_and_the_wave_stops_at_once(unit):
    world, feet_a_second = unit.scenario.world, 65 * 22 / 15
    arrives = unit.pico.now + 3600 / feet_a_second
    head = world.circuits[0].transmitter - arrives * feet_a_second
    world.trains.append(Train("fast", 1, head, 600, Run.steady(feet_a_second), 0.06))
    unit.station.rails.forget()
    unit.ask("watch 1")
    unit.run_until(lambda: not unit.report.outputs & 1, 12)
    decided = unit.pico.now  # at the latest
    unit.run(0.2)
    assert not unit.road.up
    assert unit.road.last_edge < decided + CYCLE_S
    assert 29 <= arrives - unit.pico.now <= 32


def test_each_output_has_a_square_wave_on_its_own_pin_and_is_read_back(drivers):
    relays = [Relay(drivers.pico, PINS[name]) for name in OUTPUT_NAMES[:8]]
    edges = []
    drivers.pico.watch(PINS["warning"], edges.append)
    for outputs in (0b01010101, 0b00110011, 0b00001111, 0b11110000):
        drivers.run(f"for _ in range(2): board.renew({outputs}); board.wait()")
        assert int(drivers.run("print(board.frame.waves)")) == outputs
        assert sum(relay.up << bit for bit, relay in enumerate(relays)) == outputs
    assert np.diff(edges) == pytest.approx(CYCLE_S / 2, rel=0.01)
