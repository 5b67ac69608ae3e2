"""The host commands, through a real serial port, on `crossbuck emulate`."""

import csv
import io
import json
import subprocess
import sys
from datetime import datetime
from xml.etree import ElementTree

import pytest
import serial

from support import crossing, document, fault, train

SITE = document(crossing(name="Mühle", warning_time=32.5), [train(60, 3600)], ballast=6)


@pytest.fixture
def site(write_toml):
    return write_toml(SITE)


def test_a_blank_unit_is_commissioned_and_records_its_first_train(
    emulate, command, site, tmp_path, monkeypatch
):
    unit = emulate(site, "--blank", "--speed", 60, "--link", tmp_path / "tty")
    monkeypatch.setenv("CROSSBUCK_PORT", str(tmp_path / "tty"))
    assert "has no settings" in command("config", "pull", status=3)
    assert "saved; the check number is" in command("config", "push", site)
    assert "agrees" in command("config", "diff", site)

    places = iter(["off", "end", "off", "half", "island", "off"])  # once, it is forgotten

    def walk(prompt):
        unit.do(f"shunt {next(places)}", until="shunt")
        return ""

    monkeypatch.setattr("builtins.input", walk)
    said = command("calibrate", "--seconds", 2)
    assert "not a 0.06 ohm shunt 1750 ft out" in said
    assert said.endswith("the island sees the shunt\ncalibrated\n")
    unit.wait_for("warning off")
    unit.do("go", until="island clear")

    (move,) = map(json.loads, command("history", "--json").splitlines())
    assert 32 <= move["warning_s"] <= 35
    assert (move["island_mph"], move["short"]) == (60, False)
    (row,) = csv.DictReader(io.StringIO(command("history", "--csv")))
    assert datetime.fromisoformat(row["time"]) == datetime.fromisoformat(move["time"])
    unit.do("shunt island", until="island occupied")
    table = command("history", "--plot", tmp_path / "history.png")
    assert "SHORT" in table
    assert "2 train moves, 1 with under 20 s" in table
    assert (tmp_path / "history.png").stat().st_size > 10_000
    assert "changed name from crossing to Mühle" in command("history", "--events")
    unit.process.communicate("quit\n")
    assert unit.process.returncode == 0
    assert not (tmp_path / "tty").is_symlink()


def test_config_finds_a_difference_and_changes_it_only_under_maintenance(
    emulate, command, site, write_toml, tmp_path
):
    unit = emulate(site, "--speed", 30)
    port = ("--port", unit.port)
    assert "already has" in command("config", "push", site, *port)
    command("config", "pull", "-o", tmp_path / "pulled.toml", *port)
    assert "agrees" in command("config", "diff", tmp_path / "pulled.toml", *port)
    assert "exists already" in command("config", "pull", "-o", site, *port, status=2)

    far = crossing(211, name="far", position="5 mi")
    raised = write_toml(
        SITE | {"crossing": [far, SITE["crossing"] | {"line_speed": "50 mph"}]}, "2.toml"
    )
    assert "line_speed: the unit has 0, the file 50" in command(
        "config", "diff", raised, *port, status=1
    )
    assert "maintenance input" in command("config", "push", raised, *port, status=3)
    unit.do("maintenance on", until="maintenance")
    command("config", "push", raised, *port)
    unit.do("power off", until="power")
    unit.do("power on", until="power")
    assert "agrees" in command("config", "diff", raised, *port)


def test_a_terminal_program_and_the_monitor_both_see_the_train(emulate, command, site):
    unit = emulate(site, "--speed", 30)
    with serial.Serial(unit.port, timeout=10) as terminal:
        terminal.write(b"Status\r")
        assert b"EZ:" in terminal.read_until(b"ok\r\n")
    unit.do("go", until="the scenario starts")
    lines = command("monitor", "--port", unit.port, "--json", "--seconds", 20).splitlines()
    seen = [row for row in map(json.loads, lines) if row["arrival_s"] and row["arrival_s"] < 30]
    assert seen[0]["speed_mph"] == pytest.approx(60, abs=3)
    assert seen[0]["warning"]
    assert seen[0]["relays"] == {"warning": False, "island": True}
    assert "EZ" in command("monitor", "--port", unit.port, "--seconds", 1)


def test_the_rig_judges_a_unit_on_a_port_and_leaves_it_as_it_was(
    emulate, command, site, write_toml, tmp_path
):
    unit = emulate(site, "--speed", 200)
    port = ("--port", unit.port)
    assert "maintenance input" in command("rig", "broken-rail", *port, status=3)
    unit.do("maintenance on", until="maintenance")
    wrong = {"expect": [{"name": "<a> & b", "signal": "warning", "value": True, "at": 1}]}
    failing = write_toml(document(duration=2, more=wrong), "failing.toml")
    cut = write_toml(document(duration=2, faults=[fault("power-cut", 1)]), "cut.toml")
    junit = tmp_path / "rig.xml"
    said = command("rig", "fast-train", failing, cut, *port, "--junit", junit, status=1)
    assert "1 passed, 1 skipped, 1 failed." in said
    root = ElementTree.parse(junit).getroot()
    assert [root.get(count) for count in ("tests", "failures", "skipped")] == ["7", "1", "1"]
    assert root.find(".//testcase[failure]").get("name") == "<a> & b"
    assert "agrees" in command("config", "diff", site, *port)
    assert '"source": "rig"' in command("history", "--json", *port)


def test_the_rig_passes_an_unsafe_run_only_if_the_scenario_says_so(command, write_toml):
    hidden = document(trains=[train(45, 200)], faults=[fault("loss-of-shunt")], duration=5)
    assert "under 20 s" in command("rig", write_toml(hidden), "--target", "host", status=1)
    owned = write_toml(hidden | {"expect": [{"unsafe": True}]})
    assert "1 passed" in command("rig", owned, "--target", "host")


def test_users_write_their_own_rig_tests_with_the_fixture(emulate, tmp_path):
    (tmp_path / "test_mine.py").write_text(
        "def test_shipped(rig):\n"
        "    assert rig.play('broken-rail').records\n"
        "def test_wrong(rig):\n"
        f"    rig.play({document(duration=1, more={'expect': [{'warning_s': [20, 30]}]})})\n"
    )
    unit = emulate("demo", "--blank", "--maintenance", "--speed", 200)
    words = [sys.executable, "-m", "pytest", "-q", f"--rig-port={unit.port}"]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)
    assert "1 failed, 1 passed" in done.stdout, done.stdout
    assert "a train never reached main" in done.stdout
