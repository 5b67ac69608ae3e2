import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import tomli_w
from hypothesis import settings

from crossbuck.errors import DeviceError
from crossbuck.rig import runtimes
from support.spice import Spice

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).resolve().parent.parent


def lacking(reason):
    """A missing tool skips a test, except in CI, which installs them all."""
    (pytest.fail if os.environ.get("CROSSBUCK_NO_SKIPS") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def micropython():
    try:
        return runtimes.micropython()
    except DeviceError as error:
        lacking(str(error))


@pytest.fixture(scope="session")
def ngspice():
    return shutil.which("ngspice") or lacking("ngspice is not installed")


@pytest.fixture
def spice(ngspice, tmp_path):
    return Spice(ngspice, tmp_path)


@pytest.fixture(scope="session")
def public_data():
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip(
            "the public data is not beside this checkout; docs/figures.md names its sources"
        )
    return folder


@pytest.fixture
def write_toml(tmp_path):
    def write(document, name="site.toml"):
        (tmp_path / name).write_text(tomli_w.dumps(document), encoding="utf-8")
        return tmp_path / name

    return write


@pytest.fixture(scope="session")
def crossbuck():
    """Runs the command as a user would, and checks its exit status."""

    def run(*words, status=0, env=None):
        command = [sys.executable, "-m", "crossbuck", *map(str, words)]
        done = subprocess.run(command, capture_output=True, text=True, env=os.environ | (env or {}))
        assert "Traceback" not in done.stderr
        assert done.returncode == status, done.stdout + done.stderr
        return done

    return run


@pytest.fixture
def bench():
    """Makes units on the bench, and takes them down afterwards."""
    from support.bench import Bench

    made = []

    def make(*args, **kwargs):
        made.append(Bench(*args, **kwargs))
        return made[-1]

    yield make
    for each in made:
        each.station.close()
