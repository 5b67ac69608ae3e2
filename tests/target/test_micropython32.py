"""The firmware with a board's word size. Each frame runs under heap_lock, so to allocate is to fail."""

import subprocess

import pytest

from crossbuck.campaign import trial
from crossbuck.site.load import build_scenario
from support import crossing, fault, moves, run, scenario, train


@pytest.fixture(autouse=True)
def _words_are_32_bits(micropython):
    size = subprocess.run(
        [micropython, "-c", "import sys; print(sys.maxsize)"], capture_output=True, text=True
    )
    assert int(size.stdout) == 2**31 - 1, "run `make runtimes`"


def assert_identical(site, feed):
    reports = {"host": [], "micropython": []}
    runs = [
        run(site, target, feed, lambda *seen, kept=kept: kept.append(seen[2].report))
        for target, kept in reports.items()
    ]
    assert runs[0].records == runs[1].records
    assert reports["host"] == reports["micropython"]


EXTREMES = {
    "the longest line": (
        crossing(50, 11500),
        [train(150, 12000)],
        [],
        {"ballast": 1000, "mains": 60},
    ),
    "the most ohms": (
        crossing(1000, 2400, 0, island_frequency=21000),
        [train(60, 2500)],
        [],
        {"ballast": 1000},
    ),
    "open at the wires": (
        crossing(970, 2000, 0),
        [],
        [fault("broken-rail", 2, 9, position="-70 ft")],
        {"ballast": 500},
    ),
    "clipped by hum": (
        crossing(),
        [train(out=900, moves=moves((5, 40), (25, -40)))],
        [fault("hum", 9, 12, volts=50)],
        {},
    ),
}


@pytest.mark.parametrize("case", EXTREMES)
def test_every_frame_is_identical_from_samples_at_the_extremes(case):
    site, trains, faults, track = EXTREMES[case]
    assert_identical(
        scenario(site | {"least_ballast": 0}, trains, faults, duration=60, **track), "samples"
    )


@pytest.mark.parametrize("number", range(40))
def test_every_frame_is_identical_on_random_moves(number, tmp_path):
    assert_identical(build_scenario(trial.draw(32, number)[1], tmp_path), "phasors")
