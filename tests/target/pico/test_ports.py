"""USB, the UARTs and the inputs. None of them may cost a frame."""

import random

from crossbuck_boards.pico.pins import PINS
from crossbuck_fw.wiring import INPUT_NAMES


def frames_behind(unit):
    """The unit's own count against the emulator's clock. A report may be late, but never early."""
    unit.ask("watch 1")
    lags = []
    for _ in range(6):
        unit.run(0.1)
        lags.append(unit.frame - unit.report.frame)
    return min(lags)


def test_ctrl_c_and_ctrl_d_cost_no_frame(unit):
    unit.run(0.5, b"\x03\x03\x04\x01\x04\x02\x03" * 5)
    assert unit.lost_nothing()
    assert unit.status()["warning"] == "off"


def test_a_flood_of_noise_costs_no_frame(unit):
    rng = random.Random(4)
    noise = rng.randbytes(300) + bytes(rng.choices(b"ab #\r\n\x1b\x7f", k=150)) + b"x\r" * 30
    behind = frames_behind(unit)
    unit.run(1.2, noise + b"\r\x03")
    assert frames_behind(unit) == behind
    assert unit.lost_nothing()


def test_a_host_that_stops_reading_costs_no_frame_and_can_start_again(unit):
    unit.pico.usb.set_reading(False)
    unit.run(1.2, b"help\rhelp\r")
    assert unit.printed == b""
    unit.pico.usb.set_reading(True)
    assert unit.lost_nothing()
    assert unit.printed.count(b"these commands") == 2


def test_each_input_is_read_from_its_own_pin_and_open_is_not_energised(drivers):
    for bit, name in enumerate(INPUT_NAMES[:4]):
        drivers.pico.drive(PINS[name], True)
        assert drivers.run("board.wait(); board.renew(0); print(board.frame.inputs)") == str(
            1 << bit
        )
        drivers.pico.drive(PINS[name], None)


def test_both_uarts_carry_every_byte_each_way_without_allocating(drivers):
    pico, messages = drivers.pico, [bytes(range(128)), bytes(range(128, 256))]
    drivers.run("""
        into = bytearray(128)
        def echo(port):
            micropython.heap_lock()
            count = board.receive(port, into)
            board.send(port, into)
            more = board.receive(port, into)
            micropython.heap_unlock()
            print(count, more)
    """)
    for uart, message in zip(pico.uarts, messages, strict=True):
        uart.deliver(message)
    pico.run(0.07)
    assert drivers.run("echo(0); echo(1)").split() == ["128", "0"] * 2
    assert [uart.read() for uart in pico.uarts] == messages


def test_a_message_that_does_not_fit_is_dropped_whole_without_waiting(drivers):
    took_us = drivers.run("""
        message, began = bytearray(1000), time.ticks_us()
        board.send(0, message)
        print(time.ticks_diff(time.ticks_us(), began))
    """)
    assert int(took_us) < 1000
    assert drivers.pico.uarts[0].read() == b""
