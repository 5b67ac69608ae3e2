from array import array

import numpy as np
import pytest

from crossbuck.rig import host_kernel
from crossbuck_boards.desktop.driver import DesktopBoard
from crossbuck_fw.fixed import ONE
from crossbuck_fw.frame import Reading
from crossbuck_fw.sensing import drive, kernels
from crossbuck_fw.sensing.tone import Tone
from crossbuck_fw.sensing.windows import block_table, carrier_window, island_window
from crossbuck_fw.service.checks import APPROACH_TABLE
from crossbuck_fw.service.settings import Settings

OHMS, AMPS = 0.3 + 0.8j, 0.25
STANDARD = [row[0] for row in APPROACH_TABLE]


def worst_error(hz, window, hum=(), island_hz=4900):
    """In ohms, over a second of readings of OHMS, with `hum` as frequencies and peak volts."""
    board = DesktopBoard("", "", [4, 1, 0, 0])
    board.start(Settings({"island_frequency": str(island_hz)}))
    board.kernel = host_kernel.correlate
    tone, reading, errors = Tone(hz, window, board), Reading(), []
    for frame in range(28):
        t = frame / 10 + np.arange(board.rate_hz * 11 // 100) / board.rate_hz
        current = AMPS * np.exp(2j * np.pi * hz * t + 1j)
        volts = (
            0.05 + (OHMS * current).real + sum(v * np.cos(2 * np.pi * f * t + f) for f, v in hum)
        )
        pairs = np.column_stack([volts / 4, current.real]).ravel()
        tone.detect(array("H", np.rint((pairs + 1) * 32768).astype(int)), reading)
        errors.append(abs(reading.impedance.as_complex() - OHMS))
    assert reading.current / ONE == pytest.approx(AMPS, rel=0.01)
    return max(errors[18:])


def harmonics(mains):
    return [(n * mains, 0.7 / n) for n in range(1, 21)]


@pytest.mark.parametrize("mains", [50, 60])
@pytest.mark.parametrize("hz", STANDARD)
def test_each_standard_carrier_rejects_both_mains_and_their_harmonics(hz, mains):
    assert worst_error(hz, carrier_window(hz, 60), harmonics(mains)) < 3e-4


@pytest.mark.parametrize(
    ("hz", "mains"),
    [(50, 60), (52, 50), (57.5, 60), (100, 60), (122.4, 60), (200, 60), (998, 50), (1000, 60)],
)
def test_any_carrier_two_hertz_from_a_harmonic_is_measured(hz, mains):
    assert worst_error(hz, carrier_window(hz, mains), harmonics(mains)) < 4e-4


def test_a_harmonic_that_wanders_towards_the_carrier_is_still_rejected():
    assert worst_error(348, carrier_window(348, 50), harmonics(49.97)) < 1e-3


def test_the_nearest_standard_carrier_is_rejected():
    assert worst_error(86, carrier_window(86, 60), [(114, 1.0)]) < 2e-4


@pytest.mark.parametrize("hz", [2000, 4900, 7000, 11500, 20200])
def test_island_tones_are_measured_beside_hum_and_a_neighbour(hz):
    strays = [*harmonics(60), (hz + 400, 0.3)]
    assert worst_error(hz, island_window(), strays, island_hz=hz) < 2e-3


@pytest.mark.parametrize(("hz", "rate"), [(50, 16000), (970, 16000), (4900, 16000), (20200, 48000)])
def test_the_host_kernel_matches_the_portable_one_bit_for_bit(hz, rate):
    table, _ = block_table(hz, rate)
    noise = np.random.default_rng(hz).integers(0, 65536, rate * 22 // 100)
    square = np.repeat(np.cos(2 * np.pi * hz * np.arange(rate * 11 // 100) / rate) > 0, 2) * 65535
    for samples in (noise, square, 0 * noise):
        portable, fast = array("I", [0] * 40), array("I", [0] * 40)
        kernels.correlate(array("H", samples), table, portable, rate // 100)
        host_kernel.correlate(array("H", samples), table, fast, rate // 100)
        assert portable == fast
        assert max(portable) < 2 * kernels.BLOCK_BIAS


@pytest.mark.parametrize("points", [4, 8, 64])
def test_a_held_sine_table_has_the_fundamental_that_was_asked_for(points):
    held = np.repeat(drive.sine_cycle(points, 500, 400), 100)
    assert 2 * abs(np.fft.rfft(held)[1]) / len(held) == pytest.approx(400, rel=0.003)
