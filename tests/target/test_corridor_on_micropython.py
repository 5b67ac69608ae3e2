"""Corridors on real MicroPython, where a frame that allocates fails."""

import os
import subprocess
import tty
from pathlib import Path

import pytest

import crossbuck_boards
import crossbuck_fw
from crossbuck.rig.feeds import PhasorFeed
from crossbuck.rig.simulation import stored_files
from crossbuck.site.library import shipped
from crossbuck.site.load import load_scenario
from crossbuck_fw.faults import LINK
from crossbuck_fw.service.report import BIDAX_OUTPUT, STICK
from support import run, threats

SUPPORT = Path(threats.__file__).parent


@pytest.fixture
def library(tmp_path):
    for package in (crossbuck_fw, crossbuck_boards):
        (tmp_path / package.__name__).symlink_to(package.__path__[0])
    return os.environ | {"MICROPYPATH": str(tmp_path)}


def test_the_link_withstands_every_threat_with_the_heap_locked(micropython, library):
    done = subprocess.run(
        [micropython, SUPPORT / "threats.py"], env=library, capture_output=True, text=True
    )
    assert done.stdout.split() == threats.NAMES, done.stderr


@pytest.mark.parametrize(
    "name",
    [
        "pso-train-leaves-over-joints",
        "vital-io-train-stops-inside-and-goes-on",
        "vital-io-train-passes-with-plain-wires",
        "dax-and-bidax-share-one-relayed-link",
        "switch-trains-meet",
        "pair-whose-settings-disagree",
    ],
)
def test_a_corridor_runs_as_it_does_on_the_host(micropython, name):
    scenario = load_scenario(shipped()[f"corridor/{name}"])
    assert run(scenario, "micropython").records == run(scenario).records


def test_two_processes_pair_over_a_pseudo_terminal(micropython, library, tmp_path):
    scenario = load_scenario(shipped()["corridor/vital-io-train-passes-overlapping-approaches"])
    frames, terminal = range(-20, 300), os.openpty()
    tty.setraw(terminal[1])
    units = []
    for name, port, descriptor in zip("14", (1, 0), terminal, strict=True):
        crossing, folder = scenario.crossing(name), tmp_path / name
        feed = PhasorFeed(scenario.world, crossing, 0)
        readings = b"".join(feed.measure(frame).readings for frame in frames)
        folder.mkdir()
        for file, data in (stored_files(scenario, crossing) | {"readings": readings}).items():
            (folder / file).write_bytes(data)
        words = [SUPPORT / "link_on_a_port.py", f"{folder}/", port, descriptor, len(frames)]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "pass_fds": [descriptor]}
        units.append(subprocess.Popen([micropython, *map(str, words)], env=library, **pipes))
    try:
        assert [unit.stdout.readline().strip() for unit in units] == [b"ready"] * 2
        for unit in units:
            unit.stdin.write(b"go\n")
            unit.stdin.flush()
        far, near = [
            [tuple(map(int, line.split())) for line in unit.communicate(timeout=60)[0].splitlines()]
            for unit in units
        ]
    finally:
        for unit, descriptor in zip(units, terminal, strict=True):
            unit.kill()
            os.close(descriptor)
    for rows in (far, near):
        assert rows[0][0] & LINK
        assert any(not faults for faults, _ in rows)
    assert not any(bits & STICK for _, bits in far[:150])  # the train is announced at frame 232
    assert any(bits & BIDAX_OUTPUT for _, bits in near)
    assert any(bits & STICK for _, bits in far)
