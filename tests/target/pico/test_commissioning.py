"""From a bare MicroPython to a commissioned, tested and updated unit, over a real serial port."""

import json
import re

import numpy as np
import pytest

from crossbuck.device import selftest
from crossbuck.device.client import Client
from crossbuck.emulator.adc import convert
from crossbuck.flashing import flash
from crossbuck.flashing.bundle import bundle, compile_source, with_manifest
from crossbuck_boards.common import analogue
from crossbuck_fw.wiring import MAINTENANCE
from support import crossing, document, train

# The shortest run that still shows a whole warning, because each second here costs several.
SITE = crossing(430, 1100, warning_time=20, pickup_delay=2, island_pickup=1)
EXPECT = {"expect": [{"warning_s": [20, 23]}]}


def next_release(board):
    version = compile_source(b'VERSION = "9.9.9"', "__init__.py", board)
    return with_manifest(bundle(board) | {"crossbuck_fw/__init__.mpy": version})


@pytest.mark.long
def test_a_blank_pico_is_flashed_commissioned_tested_and_updated(
    emulate, command, write_toml, monkeypatch
):
    light = train(mph=30, out=1100, name="light")
    site = write_toml(document(SITE, [light], duration=26, more=EXPECT))
    pico = emulate(site, "--target", "pico", "--bare", "--speed", 1000)
    monkeypatch.setenv("CROSSBUCK_PORT", pico.port)
    monkeypatch.setenv("CROSSBUCK_TIMEOUT", "300")

    assert "without Crossbuck" in command("devices")
    assert "not commissioned" in command("flash")
    command("config", "push", site)
    calibrated = command("calibrate", "clear", "save", "--seconds", 3)
    assert float(re.search(r"ballast (\S+)", calibrated)[1]) == pytest.approx(10, rel=0.1)
    assert "maintenance" in command("flash", status=3)

    pico.do("maintenance on", until="maintenance input closed")
    command("rig", site)
    history = command("history", "--json")
    (move,) = map(json.loads, history.splitlines())
    assert 20 <= move["warning_s"] <= 23
    assert "samples-lost" not in command("history", "--events", "--json")

    monkeypatch.setattr(flash, "bundle", next_release)
    updated = command("flash")
    assert "of which 3 were copied" in updated  # the module, the manifest and main.py
    assert "Crossbuck 9.9.9, and is in service" in updated
    assert command("history", "--json") == history
    command("config", "diff", site)


class Cable:
    """The bench's USB port, as the client sees a serial one."""

    in_waiting = 0

    def __init__(self, bench):
        self._bench = bench

    def write(self, data):
        self._bench.pico.usb.write(data)

    def read(self, size):
        self._bench.run(0.1)
        data, self._bench.printed = self._bench.printed, b""
        return data


def connect_network(unit, farads):
    """The nodal equations of the diagram in docs/pico.md."""
    rng = np.random.default_rng(0)

    def codes(channel, t):
        volts = rng.normal(0, 0.001, len(t))
        drives = (analogue.CARRIER_PIN_AMPS, analogue.ISLAND_PIN_AMPS)
        for (hz, amps), full in zip(unit.station.front_end.tones(), drives, strict=False):
            g, c = 1e-3, 2j * np.pi * hz * farads
            nodes = np.linalg.solve([[3 * g + c, -g], [-g, g + c]], [g * amps / full, 0])
            volts += (nodes[channel] * np.exp(2j * np.pi * hz * t)).real
        return convert(volts)

    unit.pico.adc.inputs = codes


def test_the_selftest_measures_the_network_and_gives_the_unit_back(unit, monkeypatch):
    monkeypatch.setenv("CROSSBUCK_TIMEOUT", "300")
    unit.inputs, track = MAINTENANCE, unit.pico.adc.inputs
    client = Client(Cable(unit), "pico")
    client.board = "pico"
    connect_network(unit, 47e-9)
    results = {result.name: result for result in selftest.run(client)}
    assert [result for result in results.values() if not result.passed] == []
    for name in ("carrier gain", "carrier phase", "island gain", "island phase"):
        assert abs(results[name].value) < 0.2, results
    assert not unit.road.up
    unit.pico.adc.inputs = track
    assert client.status()["mode"] == "in service"
