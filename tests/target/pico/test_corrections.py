"""Each correction to the emulator gives what the data sheet says, where rp2040py alone does not."""

import numpy as np
import pytest
from rp2040py.rp2040 import RP2040

from crossbuck.emulator.chip import Pico

RAM = 0x20001000
ADC, DMA, PIO, PWM_CC, UART = 0x4004C000, 0x50000000, 0x50200000, 0x4005000C, 0x40034000
SLEEP = b"\x30\xbf\xfd\xe7"  # wfi; b .-2


@pytest.fixture
def pico():
    return Pico({0x10000000: SLEEP})


def write(chip, *pairs):
    for address, value in pairs:
        chip.write_uint32(address, value)


def start_dma(chip, source, sink, count, treq, flags):
    write(
        chip, (DMA, source), (DMA + 4, sink), (DMA + 8, count), (DMA + 12, 5 | flags | treq << 15)
    )


def sample(chip, run, count=9):
    write(chip, (ADC + 0x10, 999 << 8), (ADC + 8, 9 | 1 << 24))
    start_dma(chip, ADC + 12, RAM, count, 36, 1 << 5)
    write(chip, (ADC, 9 | 7 << 16))
    run(7.5 / 48000)
    return list(np.frombuffer(chip.sram, "<u2", 9, 0x1000)), chip.read_uint32(DMA + 8)


def test_round_robin_takes_each_channel_in_turn_at_the_stock_adcs_pace(pico):
    stock = RP2040()
    stock.adc.channel_values[:3] = 1, 2, 3
    pico.adc.inputs = lambda channel, t: np.full(len(t), channel + 1)
    assert sample(pico.chip, pico.run) == ([1, 2, 3, 1, 2, 3, 1, 2, 0], 1)
    assert sample(stock, lambda s: stock.clock.tick(s * 1e9)) == ([1] * 8 + [0], 1)


def test_the_fifo_overflows_once_the_count_has_run_out(pico):
    sample(pico.chip, pico.run, count=4)
    assert pico.chip.read_uint32(ADC + 8) & 0xF0800 == 4 << 16
    pico.run(1 / 48000)
    assert pico.chip.read_uint32(ADC + 8) & 0xF0800 == 4 << 16 | 1 << 11


@pytest.mark.parametrize("timer", range(4))
@pytest.mark.parametrize("sink", [PWM_CC, RAM + 1000], ids=["in bulk", "one by one"])
def test_a_pacing_timer_requests_x_over_y_of_the_system_clock(pico, timer, sink):
    pico.chip.sram[0x1000:0x10C8] = np.arange(100, dtype="<u2").tobytes()
    write(pico.chip, (DMA + 0x420 + 4 * timer, 2 << 16 | 25000))
    start_dma(pico.chip, RAM, sink, 100, 59 + timer, 1 << 4)
    pico.run(0.00405)
    assert pico.chip.read_uint32(DMA + 8) == 60
    pico.run(0.006)
    assert (pico.chip.read_uint32(DMA + 8), pico.chip.read_uint16(sink)) == (0, 99)


def test_a_reset_leaves_no_channel_busy_and_the_watchdog_off(pico):
    start_dma(pico.chip, RAM, RAM, 100, 36, 0)
    write(pico.chip, (0x40010008, 0x1FFFC), (0x40058004, 20_000), (0x40058000, 1 << 30))
    pico.run(10)
    assert pico.resets == [pytest.approx(0.01, abs=1e-5)]
    assert not pico.chip.read_uint32(DMA + 12) & 1 << 24


def test_pio_keeps_time_while_the_cpu_sleeps_and_its_pad_reads_back(pico):
    edges = []
    pico.watch(0, edges.append)
    program = [0xE081, 0xE001, 0xE000, 0x0001]  # make the pin an output; high; low; again
    write(pico.chip, *[(PIO + 0x48 + 4 * k, word) for k, word in enumerate(program)])
    write(pico.chip, (0x4001C004, 0x56), (0x40014004, 6), (PIO + 0xC8, 12500 << 16), (PIO, 1))
    write(pico.chip, (0x400140F0, 0xC))
    pico.run(0.03005)
    assert np.diff(edges[::2]) == pytest.approx([0.0003] * 99, rel=1e-3)
    assert pico.chip.read_uint32(0x400140F0) & 0xC == 0xC


def test_a_uart_receives_at_its_baud_rate_and_its_transmit_interrupt_clears(pico):
    write(pico.chip, (UART + 0x24, 407), (UART + 0x30, 0x301), (UART, 65))
    assert pico.chip.read_uint32(UART + 0x3C) == 1 << 5
    write(pico.chip, (UART + 0x44, 1 << 5))
    assert pico.chip.read_uint32(UART + 0x3C) == 0
    pico.uarts[0].deliver(bytes(50))
    pico.run(0.01)
    assert pico.uarts[0].rx_fifo.item_count == 19


def test_a_silent_usb_host_lets_the_chip_sleep(prompt):
    prompt.pico.run(0.05)
    before = prompt.pico.cycles
    prompt.pico.run(0.1)
    assert prompt.pico.cycles - before < 0.01 * 12.5e6


def test_a_flash_erase_stops_python(prompt):
    took_ms = prompt.run("""
        import rp2, time
        began = time.ticks_ms()
        rp2.Flash().ioctl(6, 351)
        print(time.ticks_diff(time.ticks_ms(), began))
    """)
    assert 45 <= int(took_ms) <= 47
