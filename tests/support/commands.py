import subprocess
import sys

import pytest


class Emulator:
    """`crossbuck emulate`, as a user would have it in another terminal."""

    def __init__(self, *words):
        command = [sys.executable, "-m", "crossbuck", "emulate", *map(str, words)]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        self.process = subprocess.Popen(command, text=True, bufsize=1, **pipes)
        self.port = self.process.stdout.readline().strip()

    def do(self, order, until):
        print(order, file=self.process.stdin, flush=True)
        self.wait_for(until)

    def wait_for(self, text):
        assert any(f" s  {text}" in line for line in self.process.stdout)


@pytest.fixture
def emulate():
    started = []

    def start(*words):
        started.append(Emulator(*words))
        return started[-1]

    yield start
    for emulator in started:
        emulator.process.terminate()
        emulator.process.communicate()


@pytest.fixture
def command(capsys, monkeypatch):
    """The command in this process, which spares each call the loading of NumPy."""
    from crossbuck.cli.main import main

    monkeypatch.delenv("CROSSBUCK_PORT", raising=False)
    monkeypatch.setattr("serial.tools.list_ports.comports", list)  # no test may find a real board

    def run(*words, status=0):
        monkeypatch.setattr(sys, "argv", ["crossbuck", *map(str, words)])
        with pytest.raises(SystemExit) as stopped:
            main()
        out, err = capsys.readouterr()
        assert stopped.value.code == status, out + err
        return out + err if status else out

    return run
