import random
from contextlib import nullcontext, suppress

import pytest

from crossbuck.device import client
from crossbuck.device.client import RefusedError
from crossbuck.rig.commission import calibrate
from crossbuck_fw.frame import Board
from crossbuck_fw.logic.out_of_service import OutOfService
from crossbuck_fw.service.declared import DECLARED
from crossbuck_fw.service.setting import Choice, Number, Switch
from crossbuck_fw.wiring import MAINTENANCE
from support import crossing, fault, scenario, train


def test_a_staged_change_does_nothing_until_it_is_saved(bench, target):
    unit = bench(target=target, maintenance=True)
    before = unit.client.status()["check number"]
    assert before == unit.crossing.settings.check_number()
    assert unit.ask("set warning_time=35 s", "get warning_time").endswith("30 s\t(staged: 35)")
    assert unit.client.status()["check number"] == before
    assert "changed warning_time from 30 to 35" in unit.ask("save")
    assert unit.warning
    unit.cycle_power()
    assert not unit.warning
    unit.crossing.settings.set("warning_time", "35")
    assert unit.client.status()["check number"] == unit.crossing.settings.check_number() != before


def test_settings_with_no_room_to_start_are_kept_and_the_unit_warns_until_a_reboot(
    bench, monkeypatch
):
    unit = bench(maintenance=True)
    monkeypatch.setattr(Board, "has_room_for", lambda board, settings: False)
    assert "until you 'reboot'" in unit.ask("set warning_time 35", "save")
    unit.run(30)
    assert unit.warning
    with pytest.raises(RefusedError, match="'reboot' first"):
        unit.ask("calibrate clear")
    unit.attendant.maintenance = False
    assert "maintenance input" in unit.refusal("set warning_time 40", "save")
    unit.ask("reboot")
    unit.run(15)
    assert not unit.warning
    assert unit.ask("get warning_time") == "warning_time = 35 s"


@pytest.mark.parametrize(
    "commands", [["set warning_time 35", "save"], ["calibrate clear", "calibrate save"]]
)
def test_the_host_tools_reboot_a_unit_that_has_no_room_to_start_again(bench, monkeypatch, commands):
    unit = bench(maintenance=True)
    monkeypatch.setattr(Board, "has_room_for", lambda board, settings: False)
    monkeypatch.setattr(client, "find_port", lambda port: port)
    monkeypatch.setattr(client, "open_port", lambda name, timeout: nullcontext(unit))
    with client.connect("bench") as connected:
        for command in commands:
            connected.ask(command)
        assert connected.status()["mode"] == "waiting for a reboot"
        assert unit.warning
    unit.run(15)
    assert not unit.warning


def test_a_name_keeps_its_letter_case_and_its_signs(bench, target):
    unit = bench(target=target, maintenance=True)
    unit.ask('SET Name "=Mühle *%s #2"', "save")
    unit.cycle_power(1)
    assert unit.ask("get name") == "name = =Mühle *%s #2"


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (["set warning_time 19.9"], "must be 20 to 90 s"),
        (["set warning_time"], "give warning_time a value"),
        (["set approach_west 0", "set approach_east 0"], "only the island"),
        (["set line_speed 79"], "79 mph and a 30 s warning need"),
        (["set frequency 970"], "970 Hz reaches only"),
    ],
)
def test_settings_that_are_unsound_together_are_refused_and_the_unit_carries_on(
    bench, changes, cause
):
    unit = bench(scenario(ballast=4), maintenance=True)
    stored = (unit.folder / "unit.cfg").read_bytes()
    assert cause in unit.refusal(*changes, "save")
    assert not unit.warning
    assert (unit.folder / "unit.cfg").read_bytes() == stored


def test_a_change_to_the_track_circuit_needs_a_new_calibration(bench):
    unit = bench(maintenance=True)
    unit.ask("set approach_west 3400", "save")
    unit.run(15)
    assert unit.warning
    assert unit.faults == ["uncalibrated"]


@pytest.mark.parametrize(
    "command", ["save", "calibrate clear", "out of service main 1", "rig 1", "selftest", "update"]
)
def test_a_commissioned_unit_is_changed_only_with_the_maintenance_input(bench, command):
    assert "maintenance input" in bench().refusal(command)


def test_a_blank_unit_takes_settings_without_it_but_never_silent_defaults(bench):
    unit = bench(files={})
    assert unit.faults == ["unconfigured"]
    assert "no settings" in unit.refusal("save")
    assert "no settings" in unit.refusal("calibrate clear")
    assert "saved" in unit.ask("defaults", "save")


def test_a_reboot_does_not_wipe_a_fault_without_the_maintenance_input(bench):
    unit = bench(scenario(faults=[fault("broken-rail", 3, position="-400 ft")]))
    unit.ask("reboot")
    unit.run(15)
    assert "after reboot" in unit.client.status()["up"]
    unit.do("go", 8)
    assert "maintenance input" in unit.refusal("reboot")


def test_no_settings_that_are_accepted_stop_the_unit(bench, target):
    unit, rng = bench(target=target, maintenance=True), random.Random(3)
    calibration = calibrate(unit.scenario, unit.crossing).text()
    numbers, accepted = [s for s in DECLARED if isinstance(s, Number)], 0
    for _ in range(80):
        for setting in rng.sample(numbers, 3):
            unit.ask(f"set {setting.name} {rng.choice([setting.least, setting.most])}")
        other = rng.choice([s for s in DECLARED if isinstance(s, Choice | Switch)])
        unit.ask(f"set {other.name} {rng.choice(getattr(other, 'choices', ['on']))}")
        with suppress(RefusedError):
            unit.ask("rig " + calibration)
            accepted += 1
            unit.run(0.3)
        unit.ask("discard")
    assert accepted > 10


def out_of_service(bench, **more):
    unit = bench(
        scenario(crossing(name="Mill Lane"), [train(60, out=3600)]), maintenance=True, **more
    )
    assert "Mill Lane is OUT OF SERVICE" in unit.ask("Out of Service mill lane 1")
    return unit


def test_out_of_service_shows_and_leaves_only_the_island(bench, target):
    unit = out_of_service(bench, target=target)
    assert unit.client.status()["mode"] == "Mill Lane OUT OF SERVICE, 60 min left"
    unit.do("go", 39)
    assert not unit.warning
    assert unit.faults == ["out-of-service"]
    unit.run(4)
    assert unit.warning
    assert "Mill Lane taken out of service for 1 h" in unit.events()


@pytest.mark.parametrize("words", ["", "1", "mill 1", "mill lane", "mill lane 0", "mill lane 24"])
def test_out_of_service_needs_the_right_track_and_1_to_23_hours(bench, words):
    unit = bench(scenario(crossing(name="Mill Lane")), maintenance=True)
    unit.refusal("out of service " + words)
    assert unit.faults == []


@pytest.mark.parametrize("ending", ["in service", "reboot", "maintenance off"])
def test_out_of_service_ends_and_does_not_come_back(bench, ending):
    unit = out_of_service(bench)
    (unit.do if ending == "maintenance off" else unit.ask)(ending)
    unit.do("maintenance on", 15)
    unit.do("go", 15)
    assert unit.warning
    assert unit.faults == []


def test_out_of_service_times_out():
    rule = OutOfService()
    rule.begin(1)
    for _ in range(35_999):
        rule.update(MAINTENANCE, 0)
    assert rule.bypass.granted
    rule.update(MAINTENANCE, 0)
    assert not rule.bypass.granted
