"""Runs a deck around the front end's netlists in ngspice, and reads back its vectors."""

import os
import subprocess
from pathlib import Path

import numpy as np

FRONT_END = Path(__file__).resolve().parents[2] / "boards" / "front_end"

# Transmitter and receiver on one pair of terminals. Vload measures what really reaches the track.
UNIT = """
Xtx carrier island sense feed transmitter
Xrx rail 0 sense feed voltage current receiver r={r}
Vload feed rail 0
"""


class Spice:
    def __init__(self, program, folder):
        self._program, self._folder = program, folder

    def __call__(self, deck, *vectors):
        """Returns time or frequency, and then each of `vectors`."""
        raw = self._folder / "out.raw"
        raw.unlink(missing_ok=True)
        text = (
            f"test\n.include {FRONT_END}/front_end.cir\n{deck}\n.save {' '.join(vectors)}\n.end\n"
        )
        done = subprocess.run(
            [self._program, "-n", "-b", "-r", raw],
            input=text,
            capture_output=True,
            encoding="utf-8",
            env=os.environ | {"OMP_THREAD_LIMIT": "1"},
        )
        assert done.returncode == 0 and "abort" not in done.stderr, done.stdout + done.stderr
        header, _, body = raw.read_bytes().partition(b"Binary:\n")
        rows = header.decode().partition("\nVariables:\n")[2].splitlines()
        names = [row.split()[1] for row in rows]
        table = np.frombuffer(body, complex if b"complex" in header else float)
        table = table.reshape(-1, len(names))
        return table[:, 0].real, *(table[:, names.index(name)] for name in vectors)


def phasors(t, wave, tones, after):
    """The peak phasor of each tone, with a sine as phase zero, and what is left of the wave.

    A parabola takes up the slow settling of the coupling capacitors.
    """
    even = np.linspace(after, t[-1], len(t))
    turns = 2 * np.pi * np.outer(even, tones)
    basis = np.column_stack([np.sin(turns), np.cos(turns), np.vander(even / t[-1], 3)])
    values = np.interp(even, t, wave)
    fit = np.linalg.lstsq(basis, values)[0]
    count = len(tones)
    return fit[:count] + 1j * fit[count : 2 * count], values - basis @ fit
