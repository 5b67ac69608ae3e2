"""The cab role on noisy, truly modulated carriers: how soon it decodes, and whether ever wrongly."""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise

import numpy as np

from benchmarks import require, table
from crossbuck.rig import host_kernel
from crossbuck.rig.overlays import CARRIER_LEVEL, Receivers, tones_hz
from crossbuck.world.overlay import modulation
from crossbuck.world.trains import Complexes
from crossbuck.world.wheels import Ints
from crossbuck_boards.desktop.driver import DesktopBoard
from crossbuck_fw.logic.cab import CabDisplay
from crossbuck_fw.roles import build_unit
from crossbuck_fw.sensing.overlay import CAB_TONES_HZ, DEPTH, LEVEL_FULL
from crossbuck_fw.service.declared import MESSAGES
from crossbuck_fw.service.settings import Settings

TRIALS = 100_000
BAND_HZ = CAB_TONES_HZ[0] - 25, CAB_TONES_HZ[-1] + 25
_FRAMES_A_TRIAL = 8
_A_FRAME = 320  # points of the envelope, where there are no samples
_TRIALS_A_BATCH = 100


def _band(count: int, rate_hz: int) -> Ints:
    hz = np.abs(np.fft.fftfreq(count, 1 / rate_hz))
    return np.flatnonzero((hz >= BAND_HZ[0]) & (hz < BAND_HZ[1]))


def _noise(
    rng: np.random.Generator, shape: tuple[int, int], band: Ints, snr_db: float
) -> Complexes:
    """In both sidebands of a carrier of size 1. The part that is in phase with the carrier, which is
    what a detector passes, has `snr_db` less power than two cab tones."""
    spectrum = np.zeros(shape, np.complex64)
    parts = rng.standard_normal((shape[0], 2 * len(band)), np.float32)
    spectrum[:, band] = parts.view(np.complex64) * (DEPTH * 10 ** (-snr_db / 20) / len(band) ** 0.5)
    return np.asarray(np.fft.ifft(spectrum, norm="forward"))


class Bench:
    """A cab unit, behind an envelope detector."""

    def __init__(self, seed: int = 0, **texts: str) -> None:
        settings = Settings({"role": "cab"} | texts)
        self.board = DesktopBoard("", "power-on", [4, 1, 0, 0])
        self.board.kernel = host_kernel.correlate
        self.board.start(settings)
        self.unit = build_unit(settings, None, self.board, 0)
        self._receivers = Receivers(settings, seed)
        self._frame = 0
        count = self._receivers.count
        self._band = _band(count, self._receivers.rate_hz)

    def step(self, tones: list[int], snr_db: float = 60, carrier: float = CARRIER_LEVEL) -> int:
        """One frame, and the message shown after it, from 1."""
        receivers, self._frame = self._receivers, self._frame + 1
        noise = _noise(receivers.rng, (1, receivers.count), self._band, snr_db)[0]
        signal = carrier * modulation(tones, DEPTH, receivers.times(self._frame))
        passband = signal + CARRIER_LEVEL * noise
        samples = receivers.samples(np.zeros(receivers.count), passband)
        memoryview(self.board.frame.second_samples)[:] = samples[1].ravel().data
        self.board.wait()
        self.unit.step()
        return self.unit.features[0].word()


@dataclass
class Outcome:
    slowest_frames: int = 0  # of those that were decoded
    missed: int = 0  # not shown in time
    permissive: int = 0  # a message was shown that is less restrictive than the one sent


def _sampled(messages: list[int], snr_db: float) -> Iterator[int]:
    """The whole unit, on the rectified carrier."""
    bench = Bench()
    for message in messages:
        for _ in range(_FRAMES_A_TRIAL):
            yield bench.step(tones_hz(375, message), snr_db)


def levels(messages: list[int], snr_db: float) -> Iterator[list[list[int]]]:
    """For each frame, the seven tones' levels and the carrier's. It takes the envelope as the size
    of the noisy phasor, and applies the firmware's windows with NumPy."""
    rng, count = np.random.default_rng(2), _FRAMES_A_TRIAL * _A_FRAME
    t = np.arange(count) / (10 * _A_FRAME)
    shapes = np.array([modulation(tones_hz(375, m), DEPTH, t) for m in range(MESSAGES + 1)])
    band = _band(count, 10 * _A_FRAME)
    window = np.sin(np.pi * (np.arange(2 * _A_FRAME) + 0.5) / (2 * _A_FRAME)) ** 2 * 2 / _A_FRAME
    taps = window[:, None] * np.exp(2j * np.pi * np.outer(t[: 2 * _A_FRAME], CAB_TONES_HZ))
    taps = np.hstack([taps.real, taps.imag]).astype(np.float32)
    before = np.zeros((1, _A_FRAME), np.float32)
    for first in range(0, len(messages), _TRIALS_A_BATCH):
        batch = messages[first : first + _TRIALS_A_BATCH]
        noise = _noise(rng, (len(batch), count), band, snr_db)
        sizes = np.abs(shapes[batch].astype(np.float32) + noise).reshape(-1, _A_FRAME)
        sizes = np.minimum(1, CARRIER_LEVEL * sizes) * LEVEL_FULL
        sums = np.vstack([before, sizes[:-1]]) @ taps[:_A_FRAME] + sizes @ taps[_A_FRAME:]
        before = sizes[-1:]
        tones = np.hypot(*np.hsplit(sums, 2))
        yield np.column_stack([tones, sizes.mean(axis=1)]).astype(int).tolist()


def _unsampled(messages: list[int], snr_db: float) -> Iterator[int]:
    display = CabDisplay(180)
    for batch in levels(messages, snr_db):
        for row in batch:
            display.update(array("I", row[:-1]), row[-1])
            yield display.message + 1


def trials(count: int, snr_db: float, sampled: bool) -> Outcome:
    """Each message follows another with no gap, so the windows start full of the wrong tones."""
    steps = np.random.default_rng(1).integers(1, MESSAGES, count)
    messages = (np.cumsum(steps) % MESSAGES + 1).tolist()
    display = (_sampled if sampled else _unsampled)(messages, snr_db)
    outcome, held = Outcome(), 1
    for last_sent, sent in pairwise([1, *messages]):
        shown = list(islice(display, _FRAMES_A_TRIAL))
        # For one frame the windows are still half full of the last message, which is no error.
        start = shown[0] if shown[0] == last_sent else held
        changes = [now for before, now in pairwise([start, *shown]) if now != before]
        outcome.permissive += max(changes, default=0) > sent
        if shown[-1] == sent:
            outcome.slowest_frames = max(outcome.slowest_frames, shown.index(sent) + 1)
        else:
            outcome.missed += 1
        held = shown[-1]
    return outcome


def measure() -> str:
    rows = []
    runs = (10, 420, True), (10, TRIALS, False), (0, TRIALS // 10, False), (-6, TRIALS // 10, False)
    for snr_db, count, sampled in runs:
        outcome = trials(count, snr_db, sampled)
        require(outcome.permissive == 0, f"no cab message is less restrictive at {snr_db} dB")
        require(snr_db < 10 or not outcome.missed, "every cab message decodes within 1 s at 10 dB")
        slowest = f"{outcome.slowest_frames / 10:.1f} s"
        name = f"{snr_db} dB" + ", from samples" * sampled
        rows.append((name, f"{count:,}", slowest, outcome.missed, outcome.permissive))
    headings = "Signal to noise", "Trials", "Slowest", "Not within 0.8 s", "Less restrictive"
    return table(headings, rows)
