"""The analogue path: what it measures, and every way that it can go wrong."""

import cmath

import numpy as np
import pytest

from crossbuck.emulator.circuits import FrontEnd
from crossbuck_fw.sensing import drive
from support.pico import Network

ADC_CS, ADC_FIFO, ADC_DIV = 0x4004C000, 0x4004C00C, 0x4004C010
DMA_ABORT, DMA_TIMER0, DMA_TIMER1 = 0x50000444, 0x50000420, 0x50000424
TREQ_ADC, TREQ_TIMER0 = 36, 59


def abort_stream(pico, treq):
    assert pico.run_until(lambda: [c for c in pico.dma.streams if c.active and c.treq == treq], 0.1)
    (channel,) = [c for c in pico.dma.streams if c.active and c.treq == treq]
    pico.chip.write_uint32(DMA_ABORT, 1 << channel.index)


def overflow(pico):
    """DMA is held off for just long enough to lose one sample."""
    (channel,) = [c for c in pico.dma.streams if c.active and c.treq == TREQ_ADC]
    control = 0x50000010 + 0x40 * channel.index
    was = pico.chip.read_uint32(control)
    pico.chip.write_uint32(control, was & ~1)
    pico.run(5 / 32000)
    pico.chip.write_uint32(control, was)


def freeze(pico):
    pico.adc.inputs = lambda channel, t: np.full(len(t), 1234, np.uint16)


def swap(pico):
    inputs = pico.adc.inputs
    pico.adc.inputs = lambda channel, t: inputs(1 - channel, t)


FAILURES = {
    "stalled ADC DMA": (lambda pico: abort_stream(pico, TREQ_ADC), "samples-lost"),
    "stopped ADC": (lambda pico: pico.chip.write_uint32(ADC_CS, 1), "samples-lost"),
    "slow ADC": (lambda pico: pico.chip.write_uint32(ADC_DIV, 1599 << 8), "samples-lost"),
    "overflow": (overflow, "samples-lost"),
    "frozen ADC": (freeze, "transmitter"),
    "stalled carrier DMA": (lambda pico: abort_stream(pico, TREQ_TIMER0), "transmitter"),
    "stalled island DMA": (lambda pico: pico.chip.write_uint32(DMA_TIMER1, 0), "transmitter"),
}


@pytest.mark.parametrize("delay_s", [0, 0.0335, 0.067])
@pytest.mark.parametrize("name", FAILURES)
def test_a_failed_stream_drops_the_relay_within_half_a_second(unit, name, delay_s):
    fail, fault = FAILURES[name]
    unit.pico.run(delay_s)
    fail(unit.pico)
    assert unit.seconds_until_warning() < 0.5
    unit.run(0.3)
    assert fault in unit.faults


def test_after_an_overflow_the_channels_come_back_in_step(unit):
    overflow(unit.pico)
    unit.run_until(lambda: unit.faults, 1)
    unit.run_until(lambda: unit.road.up, 10)
    assert unit.faults == {"samples-lost"}


def test_swapped_channels_are_a_fault(unit):
    swap(unit.pico)
    assert unit.seconds_until_warning() < 1  # the carrier's window
    unit.run(1.5)
    assert "swapped-channels" in unit.faults


@pytest.mark.parametrize(
    ("gain", "fault"), [(0, "transmitter"), (0.4, "transmitter"), (1.95, "clipping")]
)
def test_a_dead_weak_or_overdriven_transmitter_is_a_fault(unit, gain, fault):
    unit.station.front_end.gain = gain
    assert unit.seconds_until_warning() < 0.5
    unit.run(0.3)
    assert unit.report.fault == fault


def test_no_frame_is_lost_as_the_ticks_and_the_dma_counts_wrap(unit):
    def ticks():
        return unit.pico.chip.timer.read_uint32(0x28)

    before, frames = ticks(), unit.report.frame
    unit.run(1.6)  # five laps of the ring, and thousands of each tone's table
    assert before > 2**32 - 400_000 > 2_000_000 > ticks()
    assert unit.report.frame - frames == 16
    assert unit.lost_nothing()


def test_frames_that_waited_are_caught_up(unit):
    frames = unit.report.frame
    unit.inject(
        "import time\nfrom board.thumb import wait_for_event as sleep\nsleep(); time.sleep_ms(150)"
    )
    unit.run(1)
    assert unit.report.frame - frames == 10
    assert unit.lost_nothing()


def test_a_ring_that_was_lapped_exactly_is_not_believed(unit):
    unit.inject(
        "import time\nfrom board.thumb import wait_for_event as sleep\nt = time.ticks_ms()\n"
        "while time.ticks_diff(time.ticks_ms(), t) < 380: sleep()"
    )
    unit.run(1)
    assert unit.faults == {"samples-lost"}


def test_the_tones_are_those_of_the_settings(unit):
    settings = unit.scenario.crossings[0].settings
    carrier, island = unit.station.front_end.tones()
    assert carrier.hz == pytest.approx(settings.frequency, rel=2e-5)
    assert island.hz == pytest.approx(settings.island_frequency, rel=2e-5)
    assert abs(carrier.amps) == pytest.approx(drive.carrier_amps(settings), rel=0.005)
    assert abs(island.amps) == pytest.approx(drive.ISLAND_AMPS, rel=0.005)


def measured(drivers, samples, hz, second):
    """The frame's impedance, by a plain transform of the firmware's samples."""
    rate_hz = int(drivers.run("print(board.rate_hz)"))
    address, count, scale = drivers.run(
        f"import uctypes; s = board.frame.{samples}\n"
        f"print(uctypes.addressof(s), len(s), board.ohms_per_ratio({hz}, {second}))"
    ).split()
    pairs = np.frombuffer(drivers.pico.chip.sram, "<u2", int(count), int(address) - 0x20000000)
    pairs = pairs.reshape(-1, 2) - 32768.0
    window = np.blackman(len(pairs)) * np.exp(-2j * np.pi * hz * np.arange(len(pairs)) / rate_hz)
    volts, amps = window @ pairs
    return volts / amps * complex(scale)


@pytest.mark.parametrize("size", [1.5, 2.2, 5, 6.5])  # either side of each pair of wide codes
def test_both_receivers_are_free_of_skew_and_of_the_wide_codes(drivers, size):
    first, second = cmath.rect(size, 1.2), cmath.rect(4, 0.3)
    FrontEnd(drivers.pico, Network(first, second), noise_codes=1)
    assert drivers.run("for _ in range(2): board.wait()\nprint(board.frame.faults)") == "0"
    for hz, tolerance in ((156, 0.0015), (4900, 0.01)):
        assert measured(drivers, "samples", hz, False) == pytest.approx(first, rel=tolerance)
        assert measured(drivers, "second_samples", hz, True) == pytest.approx(second, rel=tolerance)


@pytest.mark.parametrize("hz", [7500, 14100, 21000])
def test_an_island_tone_is_measured_truly_wherever_it_is_folded_to(drivers, hz):
    FrontEnd(drivers.pico, Network(2 + 5j, 1), noise_codes=1)
    figures = drivers.run(f"""
        from crossbuck_fw.sensing.tone import Tone
        from crossbuck_fw.sensing.windows import island_window
        wiring.second_receiver, settings.island_frequency = False, {hz}
        board.start(settings)
        tone, reading = Tone(board.island_hz, island_window(), board), board.frame.island
        for _ in range(3):
            board.wait()
            tone.detect(board.frame.samples, reading)
        print(reading.impedance.as_complex(), reading.current / (1 << 20))
    """)
    assert [complex(f) for f in figures.split()] == pytest.approx([2 + 5j, 0.03], rel=0.015)


def test_samples_left_in_the_fifo_by_another_program_do_not_swap_the_channels(drivers):
    FrontEnd(drivers.pico, Network(2j, 1), noise_codes=1)
    for _ in range(3):
        drivers.run("import machine; machine.mem32[0x4004C008] = 1; machine.ADC(27).read_u16()")
    assert drivers.pico.adc.fifo.item_count == 3
    drivers.run("board.start(settings)\nfor _ in range(2): board.wait()")
    assert measured(drivers, "samples", 156, False) == pytest.approx(2j, rel=0.002)
