"""Warning times of steady trains across Table 2, through `replay`, calibrated on clear track alone."""

import random
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile

from benchmarks import require, table
from crossbuck.emulator.adc import convert
from crossbuck.rig.capture import CaptureFeed, write_capture
from crossbuck.rig.replay import replay
from crossbuck.site.load import build_scenario
from crossbuck.site.quantities import MPH
from crossbuck.world.front_end import FULL_SCALE_AMPS, FULL_SCALE_VOLTS
from crossbuck_fw.service.checks import APPROACH_TABLE, longest_approach

_CLEAR_S, _SEEN_FROM_S = 5, 20
_PICO_NOISE = 2.6  # codes; with the world's own, that is 8.7 effective bits
_TRAIN_FT, _ISLAND_FT = 60, 120


class Case(NamedTuple):
    hz: int
    feet: int
    ballast: float
    ft_s: float
    wide_codes: bool = False


def run_case(case: Case) -> tuple[float, float]:
    """The warning time, and the time from the tail's clearing until the road is released."""
    rng = random.Random(repr(case[:4]))
    heading, out = rng.choice([1, -1]), case.feet + _SEEN_FROM_S * case.ft_s
    arrives, clears = out / case.ft_s, (out + _ISLAND_FT + _TRAIN_FT) / case.ft_s
    sides = dict.fromkeys(("approach_west", "approach_east"), f"{case.feet} ft")
    document = {
        "duration": clears + 8,
        "track": {
            "ballast": case.ballast,
            "mains": rng.choice([50, 60]),
            "rail_resistance": rng.uniform(0.03, 0.12),
            "rail_inductance": rng.choice([0.49, 0.51]),
        },
        "crossing": {
            "frequency": case.hz,
            "termination_resistance": rng.uniform(0.005, 0.05),
            **sides,
        },
        "train": {
            "heading": "east" if heading > 0 else "west",
            "head": f"{-heading * (out + _ISLAND_FT / 2)} ft",
            "length": f"{_TRAIN_FT} ft",
            "speed": f"{case.ft_s} ft/s",
        },
    }
    scenario = build_scenario(document, Path("accuracy"))
    crossing = scenario.crossings[0]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "run.wav"
        write_capture(path, scenario, crossing)
        if case.wide_codes:
            _through_the_picos_adc(path)
        feed = CaptureFeed(path, crossing.settings, FULL_SCALE_VOLTS, FULL_SCALE_AMPS, _CLEAR_S)
        changes = [r.t for r in replay(feed, crossing, _CLEAR_S, "host") if r.signal == "warning"]
    # On at boot, off once calibrated, on for the train, off behind it. Any other count is a miss.
    return (arrives - changes[2], changes[3] - clears) if len(changes) == 4 else (0, 99)


def _through_the_picos_adc(path: Path) -> None:
    samples, rate = soundfile.read(path)
    noise = np.random.default_rng(0).normal(0, _PICO_NOISE / 2048, samples.shape)
    soundfile.write(path, convert(samples + noise) / 2048 - 1, rate, "PCM_16")


def _fastest(feet: int) -> float:
    return min(125 * MPH, feet / 35)


def groups() -> dict[str, tuple[list[Case], float, float]]:
    within = [
        (row[0], round(0.8 * longest_approach(row[0], b)), b)
        for row in APPROACH_TABLE
        for b in (2, 100)
    ]
    crawling = [Case(row[0], row[1], b, 5 * MPH) for row in APPROACH_TABLE for b in (2, 100)]
    limits = [(row[0], row[1 + k], 2 * max(k, 1)) for row in APPROACH_TABLE for k in range(4)]
    at_limits = [Case(*site, _fastest(site[1]) / slower) for site in limits for slower in (1, 2)]
    return {
        "80 % of the longest, 2 and 100 ohm·kft, crossed in 35 s": (
            [Case(*s, _fastest(s[1])) for s in within],
            29,
            32,
        ),
        "The shortest, 2 and 100 ohm·kft, at 5 mph": (crawling, 29, 32),
        "The 33 longest and 11 shortest, crossed in 35 s and 70 s": (at_limits, 28, 33),
        "The same, with the RP2040's wide codes and noise": (
            [c._replace(wide_codes=True) for c in at_limits],
            28,
            33,
        ),
    }


def measure() -> str:
    rows = []
    with ProcessPoolExecutor() as pool:
        for name, (cases, least, most) in groups().items():
            warnings, releases = zip(*pool.map(run_case, cases), strict=True)
            require(
                least <= min(warnings) and max(warnings) <= most, f"{name}: {least} to {most} s"
            )
            require(max(releases) <= 6, f"{name}: released within 6 s")
            rows.append(
                (
                    name,
                    len(cases),
                    f"{min(warnings):.1f} to {max(warnings):.1f}",
                    f"{max(releases):.1f}",
                )
            )
    return table(("Approaches", "Trains", "Warning (s)", "Slowest release (s)"), rows)
