"""What a desktop unit measures, frame by frame: samples from the world, or its readings directly."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from crossbuck.site.scenario import Crossing
from crossbuck.world import front_end
from crossbuck.world.front_end import CODES, FULL_SCALE_AMPS, FULL_SCALE_VOLTS, Samples
from crossbuck.world.trains import Complexes, Floats
from crossbuck.world.world import Tones, World
from crossbuck_fw.faults import CLIPPING
from crossbuck_fw.fixed import ONE
from crossbuck_fw.frame import BLOCKS_A_FRAME, BLOCKS_A_SECOND
from crossbuck_fw.sensing.drive import sample_rate
from crossbuck_fw.sensing.windows import carrier_window, island_window
from crossbuck_fw.tracking.side import SECOND_RECEIVER_FT


class Measured(NamedTuple):
    """One frame's worth, with either `readings` or `samples`, as boards/desktop/exchange.py has them."""

    faults: int
    readings: bytes
    samples: bytes


class Feed(ABC):
    # The full scales in volts and amps, and how far each tone is from its setting in hertz.
    front_end = (FULL_SCALE_VOLTS, FULL_SCALE_AMPS, 0.0, 0.0)

    @abstractmethod
    def measure(self, frame: int) -> Measured:
        """The frame that ends at `frame` tenths of a second. Frames are asked for in order."""


class NoFeed(Feed):
    """For a unit that is not wired to the rails."""

    def measure(self, frame: int) -> Measured:
        return Measured(0, bytes(6 * 4), b"")


class _WorldFeed(Feed):
    """Works out many frames at a time, which is what makes NumPy fast."""

    _FRAMES_A_CHUNK = 100

    def __init__(self, world: World, crossing: Crossing, seed: int) -> None:
        self._world, self._circuit = world, crossing.circuit
        self.rate_hz = sample_rate(crossing.settings)
        self._rng = np.random.default_rng([seed, world.circuits.index(crossing.circuit)])
        self._first = 0
        self._chunk: list[Measured] = []
        self._tones = self._circuit.tones
        second = [
            self._circuit.transmitter - SECOND_RECEIVER_FT
        ] * crossing.settings.second_receiver
        self._receivers = [self._circuit.receiver, *second]

    def measure(self, frame: int) -> Measured:
        if not 0 <= frame - self._first < len(self._chunk):
            follows = bool(self._chunk) and frame == self._first + len(self._chunk)
            self._first, self._chunk = frame, self._work_out(frame, follows)
        return self._chunk[frame - self._first]

    def _blocks(self, frame: int, before: int) -> Floats:
        """The times of a chunk's block edges, from so many blocks before its first frame."""
        first = (frame - 1) * BLOCKS_A_FRAME
        return (
            np.arange(first - before, first + self._FRAMES_A_CHUNK * BLOCKS_A_FRAME + 1)
            / BLOCKS_A_SECOND
        )

    @abstractmethod
    def _work_out(self, frame: int, follows: bool) -> list[Measured]: ...


class SampleFeed(_WorldFeed):
    _last_block: Samples

    def _work_out(self, frame: int, follows: bool) -> list[Measured]:
        world, circuit, t = self._world, self._circuit, self._blocks(frame, 1)
        pairs = self.rate_hz // BLOCKS_A_SECOND
        currents: Tones = [(hz, np.full(len(t), amps + 0j)) for hz, amps in self._tones]
        strays = world.interference(circuit, t)
        channels = [front_end.waveform(currents, t, pairs) / FULL_SCALE_AMPS]
        for place in self._receivers:
            tones: Tones = [
                (hz, amps * world.impedance(circuit, hz, t, place)) for hz, amps in self._tones
            ]
            channels.append(front_end.waveform(tones + strays, t, pairs) / FULL_SCALE_VOLTS)
        codes = front_end.digitise(np.array(channels), world.track.noise, self._rng)
        samples = np.array([np.column_stack([volts, codes[0]]) for volts in codes[1:]])
        if follows:
            samples[:, :pairs] = self._last_block
        self._last_block = samples[:, -pairs:]
        starts = range(0, samples.shape[1] - pairs, BLOCKS_A_FRAME * pairs)
        frames = [samples[:, start : start + (BLOCKS_A_FRAME + 1) * pairs] for start in starts]
        return [
            Measured(CLIPPING if f.min() == 0 or f.max() >> 4 == CODES - 1 else 0, b"", f.tobytes())
            for f in frames
        ]


class PhasorFeed(_WorldFeed):
    """Skips the sample kernel: the same windows, hum and noise, worked out a hundred times a second.

    Neighbours' transmitters count towards clipping. The site's checks keep them outside the windows.
    """

    _FRAMES_A_CHUNK = 300

    def __init__(self, world: World, crossing: Crossing, seed: int) -> None:
        super().__init__(world, crossing, seed)
        settings = crossing.settings
        windows = carrier_window(settings.frequency, settings.mains), island_window()
        self._windows = [np.array(window) / sum(window) for window in windows]
        # The readings, in the order that the unit takes them: a tone, and where it is received.
        self._readings = [(0, self._receivers[0]), (1, self._receivers[0])]
        self._readings += [(0, place) for place in self._receivers[1:]]
        self._noise = np.zeros(0, complex)

    def _work_out(self, frame: int, follows: bool) -> list[Measured]:
        before = len(self._windows[0])
        t = self._blocks(frame, before)
        fresh = self._rng.standard_normal((len(self._readings), 2, len(t), 2)) @ [1, 1j]
        if follows:
            fresh[..., : before + 1] = self._noise[..., -before - 1 :]
        self._noise = fresh
        codes = np.hypot(self._world.track.noise, 12**-0.5)  # with the rounding's own
        noise = fresh * codes * 2 / CODES * np.sqrt(2 * BLOCKS_A_SECOND / self.rate_hz)
        strays = self._world.hum(t)
        ends = slice(before + BLOCKS_A_FRAME, None, BLOCKS_A_FRAME)
        parts = [volts[ends] for _, volts in strays]  # of the first receiver's signal
        parts += [volts for _, volts in self._world.neighbours(self._circuit, t[ends])]
        columns = []
        for (tone, place), (on_volts, on_amps) in zip(self._readings, noise, strict=True):
            (hz, amps), window = self._tones[tone], self._windows[tone]
            volts = amps * self._world.impedance(self._circuit, hz, t, place)
            parts += [volts[ends]] if place == self._circuit.receiver else []
            volts = volts + _leakage(strays, hz, t) + on_volts * FULL_SCALE_VOLTS
            current = _filtered(amps + on_amps * FULL_SCALE_AMPS, window, before)
            ohms = _filtered(volts, window, before) / current
            columns += [ohms.real, ohms.imag, np.abs(current)]
        readings = np.rint(np.clip(np.column_stack(columns), -256, 256) * ONE).astype("<i4")
        peaks = np.abs(parts).sum(axis=0)
        return [
            Measured(CLIPPING if peak > FULL_SCALE_VOLTS else 0, row.tobytes(), b"")
            for peak, row in zip(peaks, readings, strict=True)
        ]


def _leakage(strays: Tones, hz: float, t: Floats) -> Complexes:
    """What passes the 20 ms triangle, where that is more than 0.1 mV."""
    total = np.zeros(len(t), complex)
    for stray_hz, volts in strays:
        for offset, phasors in ((stray_hz - hz, volts), (-stray_hz - hz, volts.conj())):
            gain = np.sinc(offset / BLOCKS_A_SECOND) ** 2
            if gain * np.abs(phasors).max() > 1e-4:
                total += gain * phasors * np.exp(2j * np.pi * (offset * t % 1))
    return total


def _filtered(blocks: Complexes, window: Floats, before: int) -> Complexes:
    """At each frame's end. The newest triangle is centred one block before it."""
    spans = np.lib.stride_tricks.sliding_window_view(blocks, len(window))
    return np.asarray(spans[before + BLOCKS_A_FRAME - len(window) :: BLOCKS_A_FRAME] @ window)


FEEDS: dict[str, type[_WorldFeed]] = {"samples": SampleFeed, "phasors": PhasorFeed}
