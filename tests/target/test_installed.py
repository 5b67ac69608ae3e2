"""The package as a stranger gets it: built from a clone, and run far from the checkout."""

import json
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from crossbuck.rig import runtimes

ROOT = Path(__file__).resolve().parents[2]


def pip(*words):
    subprocess.run([sys.executable, "-m", "pip", "--quiet", *map(str, words)], check=True)


@pytest.fixture(scope="module", params=["wheel", "git"])
def installed(request, tmp_path_factory):
    """Runs the installed command. Its dependencies are this environment's, but Crossbuck is not."""
    folder = tmp_path_factory.mktemp(request.param)
    source = f"git+{ROOT.as_uri()}"
    if request.param == "wheel":
        pip("wheel", "--no-deps", "--wheel-dir", folder, source)
        (source,) = folder.glob("*.whl")
    pip("install", "--no-deps", "--target", folder / "site", source)
    # -S keeps out the .pth file by which the checkout is installed here.
    env = {"PYTHONPATH": f"{folder / 'site'}:{sysconfig.get_path('purelib')}", "HOME": str(folder)}
    env["CROSSBUCK_MICROPYTHON"] = str(runtimes.micropython())

    def run(*words):
        command = [sys.executable, "-S", folder / "site" / "bin" / "crossbuck", *map(str, words)]
        done = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    run.folder = folder
    return run


def test_every_file_of_the_packages_is_installed(installed):
    tracked = subprocess.check_output(
        ["git", "ls-tree", "-r", "--name-only", "HEAD"], cwd=ROOT, text=True
    ).split()
    places = {
        "host_tools/": "",
        "firmware/crossbuck_fw": "crossbuck_fw",
        "firmware": "crossbuck_boot",
        "boards": "crossbuck_boards",
    }
    missing = []
    for name in tracked:
        start = next((start for start in places if name.startswith(start)), None)
        if (
            start
            and "front_end/" not in name
            and not (installed.folder / "site" / name.replace(start, places[start], 1)).exists()
        ):
            missing.append(name)
    assert missing == []


def test_it_simulates_replays_and_builds_an_image(installed):
    installed("init")
    simulated = installed(
        "simulate", "site.toml", "--target", "micropython", "--wav", "run.wav", "--json"
    )
    (arrival,) = [
        record
        for record in map(json.loads, simulated.splitlines())
        if record["signal"] == "arrival"
    ]
    assert 29 <= arrival["warning_s"] <= 32
    replayed = installed(
        "replay", "run.wav", "--site", "site.toml", "--volts", 4, "--amps", 1, "--calibrate", 3
    )
    assert replayed.count("WARNING ON") == 2
    assert "railcar arrives" in installed("simulate", "leaf-film")
    installed(
        "image",
        "--board",
        "pico",
        "--runtime",
        runtimes.pico_image(),
        "--site",
        "site.toml",
        "-o",
        "unit.uf2",
    )
    assert (installed.folder / "unit.uf2").stat().st_size > runtimes.pico_image().stat().st_size
