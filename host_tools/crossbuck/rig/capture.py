"""WAV captures: channel 1 is the receiver's voltage, and channel 2 the transmit current."""

import struct
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soundfile
import soxr

from crossbuck.errors import InputError, notice
from crossbuck.rig.feeds import Feed, Measured, SampleFeed
from crossbuck.site.scenario import Crossing, Scenario
from crossbuck.world.trains import Floats
from crossbuck_fw.faults import CLIPPING
from crossbuck_fw.frame import BLOCKS_A_FRAME, BLOCKS_A_SECOND, FRAMES_A_SECOND, MID_SCALE, frames
from crossbuck_fw.sensing.drive import sample_rate
from crossbuck_fw.service.settings import Settings

_RATES_HZ = (16_000, 192_000)
_SURVEY_S = 8  # of the clear track is enough to find the tones and their levels
_TONE_TOLERANCE = 0.002
_SILENCE = 1e-6
_HEADROOM = 16  # a weak capture is raised to this fraction of the firmware's 16 bits
_CHANNELS = ("channel 1 (voltage)", "channel 2 (current)")


def write_capture(path: Path, scenario: Scenario, crossing: Crossing) -> None:
    """What this crossing's ADC sees, from time 0."""
    feed = SampleFeed(scenario.world, crossing, scenario.seed)
    if scenario.duration * feed.rate_hz * 4 >= 2**32:
        raise InputError(
            f"{path}: a WAV file holds at most {2**30 // feed.rate_hz} s of this site."
        )
    overlap = feed.rate_hz // BLOCKS_A_SECOND
    with (
        path.open("wb") as file,
        soundfile.SoundFile(file, "w", feed.rate_hz, 2, "PCM_16", format="WAV") as wav,
    ):
        for frame in range(1, frames(scenario.duration) + 1):
            samples = np.frombuffer(feed.measure(frame).samples, np.uint16).reshape(-1, 2)
            wav.write(
                (samples[overlap : (BLOCKS_A_FRAME + 1) * overlap] ^ MID_SCALE).view(np.int16)
            )


class CaptureFeed(Feed):
    """Plays the board's part: sets the gain, resamples, and tells the firmware the tones' true pitch."""

    def __init__(self, path: Path, settings: Settings, volts: float, amps: float, clear_s: float):
        self.path, self._rate_hz = path, sample_rate(settings)
        self.missing_s = 0.0  # promised by the header, but not in the file
        with self._open() as wav:
            self._check_form(wav, settings, clear_s)
            self.frames = wav.frames * FRAMES_A_SECOND // wav.samplerate
            clear = wav.read(round(min(clear_s, _SURVEY_S) * wav.samplerate))[:, :2]
            self._check_levels(clear)
            errors = [
                self._pitch(clear[:, 1], wav.samplerate, name, hz) - hz
                for name, hz in (
                    ("carrier", settings.frequency),
                    ("island tone", settings.island_frequency),
                )
            ]
        peaks = np.abs(clear).max(axis=0)
        self._gains = np.where(peaks > 1, 0.5 / peaks, np.maximum(1, 1 / _HEADROOM / peaks))
        self.front_end = (
            float(volts / self._gains[0]),
            float(amps / self._gains[1]),
            errors[0],
            errors[1],
        )
        self.first_clipped_s: float | None = None
        self._stream = self._frames()
        self._frame, self._measured = 0, Measured(0, b"", b"")

    def measure(self, frame: int) -> Measured:
        """The last frame may be asked for again."""
        if frame != self._frame:
            self._frame, self._measured = frame, next(self._stream)
        if self._measured.faults and self.first_clipped_s is None:
            self.first_clipped_s = frame / FRAMES_A_SECOND
        return self._measured

    def _open(self) -> soundfile.SoundFile:
        try:
            with self.path.open("rb") as file:
                start = file.read(12)
            return soundfile.SoundFile(self.path)
        except OSError as error:
            raise InputError(f"{self.path}: cannot be read: {error.strerror}.") from None
        except (soundfile.SoundFileError, TypeError):
            cause = (
                "is truncated or damaged in its header"
                if start[:4] == b"RIFF"
                else "is not a WAV file"
            )
            raise InputError(f"{self.path}: {cause if start else 'is empty'}.") from None

    def _check_form(self, wav: soundfile.SoundFile, settings: Settings, clear_s: float) -> None:
        if wav.channels < 2:
            raise InputError(f"{self.path}: is mono. It needs two channels: voltage, then current.")
        if wav.channels > 2:
            notice(f"{self.path}: has {wav.channels} channels; only the first two are used.")
        if not _RATES_HZ[0] <= wav.samplerate <= _RATES_HZ[1]:
            raise InputError(
                f"{self.path}: its rate is {wav.samplerate} Hz, but must be 16 to 192 kHz."
            )
        if settings.island_frequency > 0.47 * wav.samplerate:
            raise InputError(
                f"{self.path}: {wav.samplerate} Hz is too slow for a "
                f"{settings.island_frequency:g} Hz island tone."
            )
        if wav.subtype not in ("PCM_16", "PCM_24", "PCM_32", "FLOAT", "DOUBLE"):
            raise InputError(
                f"{self.path}: its samples are {wav.subtype_info}, "
                "but must be 16, 24 or 32-bit PCM, or float."
            )
        seconds = wav.frames / wav.samplerate
        self.missing_s = _missing_seconds(self.path)
        if seconds < clear_s:
            cause = (
                "is truncated, and holds"
                if self.missing_s
                else "is too short or truncated: it holds"
            )
            raise InputError(
                f"{self.path}: {cause} only {seconds:.1f} s, less than --calibrate {clear_s:g}."
            )

    def _check_levels(self, clear: Floats) -> None:
        if not np.isfinite(clear).all():
            raise InputError(f"{self.path}: is damaged: some samples are not numbers.")
        for name, channel in zip(_CHANNELS, clear.T, strict=True):
            swing = np.ptp(channel)
            if swing < _SILENCE:
                raise InputError(f"{self.path}: {name} is silent.")
            flat_top = max(np.mean(channel == channel.max()), np.mean(channel == channel.min()))
            if _clipped(channel) or (flat_top > 0.03 and swing > 0.1):
                raise InputError(f"{self.path}: {name} is clipped. Record it again with less gain.")
        if np.array_equal(clear[:, 0], clear[:, 1]):
            raise InputError(f"{self.path}: is mono: its two channels are the same.")

    def _pitch(self, current: Floats, rate_hz: int, name: str, hz: float) -> float:
        size = 1 << (2 * len(current)).bit_length()
        spectrum = np.abs(np.fft.rfft((current - current.mean()) * np.blackman(len(current)), size))
        step, reach = rate_hz / size, hz * _TONE_TOLERANCE + 0.2
        low, high = int((hz - reach) / step), int((hz + reach) / step) + 2
        peak = low + int(spectrum[low:high].argmax())
        floor = np.median(spectrum[int(0.8 * low) : int(1.2 * high)])
        if spectrum[peak] < max(20 * floor, spectrum.max() / 2000) or peak in (low, high - 1):
            strongest = spectrum.argmax() * step
            heard = (
                f"Its strongest tone is {strongest:.1f} Hz"
                if spectrum.max() > 20 * np.median(spectrum)
                else "It is silent, but for noise"
            )
            raise InputError(f"{self.path}: {_CHANNELS[1]} has no {name} at {hz:g} Hz. {heard}.")
        before, at, after = np.log(spectrum[peak - 1 : peak + 2])
        return round(float(peak + (before - after) / (before - 2 * at + after) / 2) * step, 3)

    def _frames(self) -> Iterator[Measured]:
        pairs = self._rate_hz // BLOCKS_A_SECOND
        held = np.zeros((pairs, 2))
        clipped: list[bool] = []
        with self._open() as wav:
            resampler = soxr.ResampleStream(wav.samplerate, self._rate_hz, 2, "float64", "HQ")
            while True:  # past the file's end, zeros flush the resampler
                second = wav.read(wav.samplerate, fill_value=0)[:, :2]
                broken = ~np.isfinite(second)
                second = np.where(broken, 1.0, second)
                clipped += [_clipped(part) for part in np.array_split(second, FRAMES_A_SECOND)]
                resampled = (
                    second if wav.samplerate == self._rate_hz else resampler.resample_chunk(second)
                )
                held = np.concatenate([held, resampled * self._gains])
                while len(held) >= (BLOCKS_A_FRAME + 1) * pairs:
                    frame, held = (
                        held[: (BLOCKS_A_FRAME + 1) * pairs],
                        held[BLOCKS_A_FRAME * pairs :],
                    )
                    fault = clipped.pop(0) or np.abs(frame).max() > 1.02
                    codes = np.clip(np.rint((frame + 1) * MID_SCALE), 0, 2 * MID_SCALE - 1)
                    yield Measured(CLIPPING if fault else 0, b"", codes.astype("<u2").tobytes())


def _clipped(samples: Floats) -> bool:
    """Several samples at full scale, and none beyond it, as a float file that is not clipped may have."""
    sizes = np.abs(samples)
    return bool(np.count_nonzero(sizes > 0.999) >= 3 and sizes.max() <= 1)


def _missing_seconds(path: Path) -> float:
    """libsndfile reads a cut file in silence, so the header's own promise is looked up here."""
    with path.open("rb") as file:
        bytes_a_second = 0
        if file.read(12)[:4] != b"RIFF":
            return 0
        while len(header := file.read(8)) == 8:
            name, size = struct.unpack("<4sI", header)
            if name == b"data":
                streamed = size >= 0x7FFFF000  # a recorder that could not seek back writes this
                missing = 0 if streamed else size - (path.stat().st_size - file.tell())
                return max(0, missing) / bytes_a_second if bytes_a_second else 0
            body = file.tell()
            if name == b"fmt ":
                bytes_a_second = struct.unpack("<8xI", file.read(12))[0]
            file.seek(body + size + size % 2)
    return 0
