"""What the user is told when the other end is not a unit in good order."""

import errno
import os
import threading
from types import SimpleNamespace

import pytest
import serial

from crossbuck.device import config, ports
from crossbuck.device.board_station import BoardStation
from crossbuck.errors import DeviceError, InputError
from crossbuck.reports.history import print_csv
from crossbuck.rig.simulation import first_frame
from crossbuck.site.load import load_scenario
from support import crossing, scenario


@pytest.fixture
def pty(monkeypatch):
    monkeypatch.setenv("CROSSBUCK_TIMEOUT", "0.3")
    ours, theirs = os.openpty()
    with open(ours, "r+b", buffering=0) as far_end, open(theirs):
        yield far_end, os.ttyname(theirs)


@pytest.mark.parametrize(
    ("reply", "advice"),
    [
        (b"", "does not answer"),
        (b"#1 version\r\n>>> ", "MicroPython's prompt"),
        (b"$GPGGA,\x1b[2J\xff\r\n", "is not a Crossbuck. It said"),
    ],
)
def test_a_board_that_is_not_a_crossbuck_is_named_for_what_it_is(command, pty, reply, advice):
    far_end, name = pty
    threading.Thread(target=lambda: far_end.read(1) and far_end.write(reply)).start()
    said = command("monitor", "--port", name, status=3)
    assert advice in said
    assert "\x1b" not in said


def test_a_busy_port_says_so(command, pty):
    with ports.open_port(pty[1]):
        assert "is in use" in command("history", "--port", pty[1], status=3)


def test_a_port_that_is_missing_or_not_a_port_says_so(command, tmp_path):
    assert "no such port" in command("history", "--port", tmp_path / "tty", status=3)
    (tmp_path / "tty").touch()
    assert "not a serial port" in command("history", "--port", tmp_path / "tty", status=3)


def test_a_missing_permission_says_which_group_to_join(command, monkeypatch, tmp_path):
    def refuse(*args, **kwargs):  # root is never refused, so this cannot be done with chmod
        raise serial.SerialException(errno.EACCES, "could not open port")

    monkeypatch.setattr(serial, "Serial", refuse)
    assert "usermod -aG dialout" in command("history", "--port", tmp_path / "tty", status=3)


def test_a_cable_pulled_midway_says_so(command, emulate):
    unit = emulate("demo", "--speed", 10)
    threading.Thread(target=lambda: unit.wait_for("WARNING ON") or unit.process.kill()).start()
    assert "connection was lost" in command("monitor", "--port", unit.port, status=3)


def test_the_port_is_found_only_when_there_is_one_board(command, monkeypatch):
    class Listed(SimpleNamespace):
        def __lt__(self, other):
            return self.device < other.device

    assert "No board was found" in command("monitor", status=3)
    listed = [Listed(device="modem", vid=None), Listed(device="pico", vid=0x2E8A)]
    monkeypatch.setattr("serial.tools.list_ports.comports", lambda: listed)
    assert ports.find_port(None) == "pico"
    listed.append(Listed(device="esp", vid=0x10C4))
    with pytest.raises(DeviceError, match="2 boards: esp, pico"):
        ports.find_port(None)


@pytest.mark.parametrize("old_and_new", [(b"156", b"157"), (b"#", b"$"), (b"\r\n", b"")])
def test_an_answer_that_was_damaged_is_never_used(bench, monkeypatch, old_and_new):
    unit = bench()
    read = unit.read
    changes = iter([old_and_new])
    unit.client.greet()
    unit.run(0.5)

    def damaging(size):
        data = read(4096)
        at = data.find(b"frequency = 156")
        return data if at < 0 else data[: at - 9] + data[at - 9 :].replace(*next(changes), 1)

    monkeypatch.setattr(unit, "read", damaging)
    with pytest.raises(DeviceError, match="damaged"):
        unit.ask("get")


def test_a_refused_push_leaves_nothing_staged(bench):
    unit = bench()
    with pytest.raises(DeviceError, match="maintenance"):
        wanted = scenario(crossing(warning_time=40)).crossings[0].settings
        config.push(unit.client, config.read(unit.client), wanted)
    assert unit.client.status()["staged"] == "none"


def test_of_several_crossings_none_is_pushed_by_default(bench):
    site = scenario([crossing(name="a"), crossing(211, name="b", position="5 mi")])
    with pytest.raises(InputError, match="--crossing: a, b"):
        config.crossing_for(site, None, config.read(bench().client))


def test_each_unit_of_a_corridor_is_pulled_as_a_site_file_with_its_own_check_number(
    bench, tmp_path
):
    for link in ("vital-io", "pso"):
        west = crossing(86, 4500, name="west", dax=["east"], second_receiver=True)
        east = crossing(156, 4500, name="east", position="3000 ft", island_frequency=2630)
        pair = {"bidax": [{"west": "west", "east": "east", "link": link}]}
        for each in scenario([west, east | {"dax": ["west"]}], more=pair).crossings:
            client = bench(files={}).client
            config.push(client, config.read(client), each.settings)
            pulled = config.as_site_file(client, config.read_saved(client))
            (tmp_path / "pulled.toml").write_text(pulled)
            (loaded,) = load_scenario(tmp_path / "pulled.toml").crossings
            assert loaded.settings.texts() == each.settings.texts()


def test_a_rig_that_loses_step_gives_no_result(bench):
    unit, site = bench(maintenance=True), scenario(duration=5)
    station, first = BoardStation(unit.client, site, site.crossings[0]), first_frame(site)
    station.step(first)
    unit.run(2)  # the host stalls
    with pytest.raises(DeviceError, match="lost step"):
        for frame in range(first + 1, 0):
            station.step(frame)


def test_a_name_in_a_csv_is_not_a_formula(capsys):
    print_csv(["event"], [{"event": "=1+1 taken out of service"}])
    assert capsys.readouterr().out == "event\n'=1+1 taken out of service\n"
