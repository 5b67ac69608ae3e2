"""What is wired to an ESP32's I2S pins: a PCM5102A, the front end, the track and a PCM1809."""

import numpy as np

from crossbuck.site.scenario import Crossing, Scenario
from crossbuck.world import front_end
from crossbuck.world.trains import Complexes
from crossbuck.world.world import Tones
from crossbuck_boards.common import analogue
from crossbuck_fw.frame import BLOCKS_A_FRAME, BLOCKS_A_SECOND

_DAC_VOLTS, _ADC_VOLTS = 2.1 * 2**0.5, 2 * 2**0.5  # peak, at full scale: their data sheets
_PIN_AMPS = (analogue.CARRIER_PIN_AMPS, analogue.ISLAND_PIN_AMPS)
_FRAMES_A_CHUNK = 100


class Codecs:
    """The rails carry what the DAC really played, at the site's two frequencies, a frame later."""

    def __init__(self, scenario: Scenario, crossing: Crossing) -> None:
        self._world, self._circuit = scenario.world, crossing.circuit
        self._hz = (self._circuit.carrier_hz, self._circuit.island_hz)
        self._rng = np.random.default_rng(scenario.seed)
        self._first: int | None = None
        self.amps = np.zeros((2, BLOCKS_A_FRAME), complex)  # of each tone, in each block

    def play(self, frame: int, pairs: bytes) -> None:
        """Fits each channel's tone, block by block."""
        self.amps[:] = 0
        volts = np.frombuffer(pairs, "<i2").reshape(-1, 2) * (_DAC_VOLTS / 2**15)
        for tone, hz in enumerate(self._hz if pairs else ()):
            blocks = volts[:, tone].reshape(BLOCKS_A_FRAME, -1)
            angles = 2 * np.pi * hz * np.arange(blocks.shape[1]) / blocks.shape[1] / BLOCKS_A_SECOND
            basis = np.array([np.cos(angles), -np.sin(angles)])
            fit = [1, 1j] @ np.linalg.solve(basis @ basis.T, basis @ blocks.T)
            starts = ((frame - 1) * BLOCKS_A_FRAME + np.arange(BLOCKS_A_FRAME)) / BLOCKS_A_SECOND
            scale = _PIN_AMPS[tone] / analogue.PIN_VOLTS
            self.amps[tone] = scale * fit * np.exp(-2j * np.pi * hz * starts)

    def record(self, frame: int, rate_hz: int) -> bytes:
        """The ADC's pairs for the frame that ends at `frame` tenths of a second."""
        ohms, strays = self._track(frame)
        t = ((frame - 1) * BLOCKS_A_FRAME + np.arange(BLOCKS_A_FRAME + 1)) / BLOCKS_A_SECOND
        amps = np.column_stack([self.amps, self.amps[:, -1]])
        pairs = rate_hz // BLOCKS_A_SECOND
        voltage = front_end.waveform([*zip(self._hz, amps * ohms, strict=True), *strays], t, pairs)
        current = front_end.waveform([*zip(self._hz, amps, strict=True)], t, pairs)
        swings = np.column_stack([voltage / analogue.ADC_VOLTS, current / analogue.ADC_AMPS])
        noise = self._world.track.noise * 2 / front_end.CODES
        swings = (swings + noise * self._rng.standard_normal(swings.shape)).clip(-1, 1)
        return (swings * (analogue.PIN_VOLTS / _ADC_VOLTS * 2**31)).astype("<i4").tobytes()

    def _track(self, frame: int) -> tuple[Complexes, Tones]:
        if self._first is None or not 0 <= frame - self._first < _FRAMES_A_CHUNK:
            self._first = frame
            blocks = (frame - 1) * BLOCKS_A_FRAME + np.arange(_FRAMES_A_CHUNK * BLOCKS_A_FRAME + 1)
            t = blocks / BLOCKS_A_SECOND
            self._ohms = np.array([self._world.impedance(self._circuit, hz, t) for hz in self._hz])
            self._strays = self._world.interference(self._circuit, t)
        start = (frame - self._first) * BLOCKS_A_FRAME
        span = slice(start, start + BLOCKS_A_FRAME + 1)
        return self._ohms[:, span], [(hz, volts[span]) for hz, volts in self._strays]
