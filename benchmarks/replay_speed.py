"""`crossbuck replay` on the host: its speed against real time, and its memory against length."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import soundfile

from benchmarks import require, table

_SITE = '[[crossing]]\nfrequency = 156\napproach_west = "3500 ft"\napproach_east = "3500 ft"\n'


def _write_capture(path: Path, seconds: int, rate: int) -> None:
    """A clear track on ballast of 10 ohm·kft, with hum."""
    t = np.arange(rate) / rate
    carrier, island = 0.5 * np.exp(2j * np.pi * 156 * t), 0.03 * np.exp(2j * np.pi * 4900 * t)
    volts = ((0.31 + 0.77j) * carrier + (4.1 + 3.4j) * island).real + 0.7 * np.sin(120 * np.pi * t)
    second = np.column_stack([volts / 4, (carrier + island).real])
    with soundfile.SoundFile(path, "w", rate, 2, "PCM_24") as wav:
        for _ in range(seconds):
            wav.write(second)


def _replay(folder: Path, seconds: int, rate: int) -> tuple[float, float]:
    """Times real time, by CPU time with start-up included; and peak megabytes."""
    _write_capture(folder / "run.wav", seconds, rate)
    options = ["--site", "site.toml", "--volts", "4", "--amps", "1", "--calibrate", "5", "--json"]
    command = [sys.executable, "-m", "crossbuck", "replay", "run.wav", *options]
    process = subprocess.Popen(
        command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    require(status == 0, "replay: runs")
    return seconds / (usage.ru_utime + usage.ru_stime), usage.ru_maxrss / 1024


def measure() -> str:
    captures = [(60, 48000), (900, 48000), (120, 192000)]
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "site.toml").write_text(_SITE)
        results = [_replay(Path(folder), *capture) for capture in captures]
    require(all(speed >= 10 for speed, _ in results), "replay: 10 times real time")
    require(results[1][1] < 1.1 * results[0][1], "replay: memory that does not grow")
    rows = [
        (f"{seconds} s at {rate // 1000} kHz", f"{speed:.0f}", f"{megabytes:.0f}")
        for (seconds, rate), (speed, megabytes) in zip(captures, results, strict=True)
    ]
    return table(("Capture", "Times real time", "Peak memory (MB)"), rows)
