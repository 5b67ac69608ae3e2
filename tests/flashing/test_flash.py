"""What `flash`, `devices` and `selftest` say of a board that will not do."""

import os
from types import SimpleNamespace

import pytest

from crossbuck.device import selftest
from crossbuck.errors import DeviceError
from crossbuck.flashing import install
from crossbuck_fw.service.settings import Settings
from support.commands import command, emulate  # noqa: F401

# ruff: noqa: F811

PICO = "Raspberry Pi Pico with RP2040"


def test_with_no_board_flash_says_how_to_install_micropython(command):
    assert "BOOTSEL" in command("flash", status=3)
    assert "No board" in command("devices")


def test_a_port_where_nothing_answers_is_said_to_need_micropython(command, monkeypatch):
    monkeypatch.setenv("CROSSBUCK_TIMEOUT", "0.2")
    ours, theirs = os.openpty()
    assert "micropython.org" in command("flash", "--port", os.ttyname(theirs), status=3)
    assert "no answer" in command("devices", "--port", os.ttyname(theirs))
    os.close(ours)
    os.close(theirs)


def test_a_desktop_unit_is_listed_and_is_not_stopped_for_flashing(command, emulate):
    port = emulate("demo", "--speed", 20, "--maintenance").port
    assert "no flash" in command("flash", "--port", port, status=3)
    assert "no test network" in command("selftest", "--port", port, status=3)
    assert "in service" in command("devices", "--port", port)


@pytest.mark.parametrize(
    ("identity", "cause"),
    [
        (("micropython", (1, 22), 0x1206, "rp2", PICO), "1.22.*cannot run.*BOOTSEL"),
        (("circuitpython", (9, 2), 0x1306, "RP2040", PICO), "circuitpython.*BOOTSEL"),
        (("micropython", (2, 0), 0x1007, "rp2", PICO), "newer.*BOOTSEL"),
        (("micropython", (1, 25), 0x1F06, "rp2", "Pico2 with RP2350"), "RP2350.*RP2040"),
    ],
)
def test_a_wrong_micropython_is_refused_with_what_to_do(identity, cause):
    prompt = SimpleNamespace(port="port", run=lambda _: None, value=lambda _: identity)
    with pytest.raises(DeviceError, match=cause):
        install.identify(prompt)


def failures(monkeypatch, farads=47e-9, gain=1, skew_s=0, lease_us=301000):
    lines = ["worst frame 9000 us", f"lease {lease_us} us"]
    for name, hz, swing in (("carrier", 156, 0.5 / 0.6), ("island", 4900, 0.75)):
        volts, amps = selftest.response(hz, farads)
        z = 4 * gain * volts / amps * 1j ** (4 * hz * skew_s)
        lines.append(f"{name} {hz} Hz {z.real} {z.imag} ohm {abs(amps) * swing} A noise 0.001 ohm")
    monkeypatch.setattr(selftest.config, "read", lambda _: None)
    monkeypatch.setattr(selftest.config, "known_settings", lambda _: Settings())
    client = SimpleNamespace(board="pico", name="port", ask=lambda _: lines)
    return [result.name for result in selftest.run(client) if not result.passed]


@pytest.mark.parametrize(
    ("flaw", "failed"),
    [
        ({"farads": 47e-9 * 1.05}, []),
        ({"farads": 47e-9 * 0.95}, []),
        ({"gain": 1.02}, ["carrier gain"]),
        ({"skew_s": 31e-6}, ["carrier phase", "island phase"]),
        ({"lease_us": 600000}, ["lease"]),
    ],
)
def test_the_selftest_allows_for_its_parts_and_for_nothing_else(monkeypatch, flaw, failed):
    assert failures(monkeypatch, **flaw) == failed
