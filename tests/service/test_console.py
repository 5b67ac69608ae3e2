import random

import pytest

from crossbuck.device.client import RefusedError
from crossbuck_fw.service.commands import HELP
from crossbuck_fw.service.declared import DECLARED
from crossbuck_fw.service.lines import seal
from crossbuck_fw.service.terminal import LONGEST_LINE
from crossbuck_fw.wiring import ROAD_CLEAR

NUMBERS = ["0", "1", "-1", "2", "23", "nan", "inf", "1e999", "1e-999", "9" * 40, "²", "٣", "1_0"]
WORDS = ["", "=", '"', '""', "%s", "%", "é", "\u2028", "İ", "off", "main", "events", "trains", "#"]
STEPS = ["clear 2", "end 2", "half 2", "island", "save"]


def test_any_line_ending_and_any_letter_case_give_one_answer(bench, target):
    unit = bench(target=target)
    for ending in ("\r", "\n", "\r\n", "\n\r", "\r\0"):
        seen = unit.type(f"Get FREQUENCY{ending}" * 2)
        assert seen.count("frequency = 156 Hz\r\nok\r\n") == 2
        assert seen.count("> ") == 1


def test_a_line_can_be_edited_as_it_is_typed(bench, target):
    unit = bench(target=target)
    assert unit.type("verx\x7f") == "verx\b \b"
    assert "crossbuck 0" in unit.type("é\bsi\x1b[A\x1b[3~\x1bOPon\r")
    assert "crossbuck 0" in unit.type("\b\bnonsense\x15  version\t\r")


def test_status_shows_ez_and_the_warning(bench, target):
    seen = bench(target=target).type("status\r")
    assert "warning:      off" in seen
    assert "EZ:           100" in seen


def test_help_lists_every_command_and_explains_every_setting(bench):
    unit = bench()
    assert [line[:28].split("  ")[0].strip() for line in unit.client.ask("help")] == [
        f"{words} {takes}".strip() for words, takes, _ in HELP
    ]
    assert all(setting.about in unit.ask(f"help {setting.name}") for setting in DECLARED)


def test_a_line_that_is_too_long_is_refused_whole(bench):
    unit = bench()
    for start in ("version", "#"):
        seen = unit.type(start + " " * LONGEST_LINE + "\r")
        assert f"longer than {LONGEST_LINE}" in seen
        assert "crossbuck" not in seen


def test_a_long_paste_loses_no_line(bench):
    assert bench().type("get island\r" * 100, 4).count("island = 120 ft") == 100


def test_a_checked_line_with_any_byte_changed_is_not_obeyed(bench):
    unit, line = bench(), seal("1", "set island 150")
    for place in range(1, len(line) - 2):
        damaged = line[:place] + bytes([line[place] ^ 1]) + line[place + 1 :]
        assert "damaged line" in unit.type(damaged, 0.1)
    assert "staged" not in unit.ask("get island")


def test_ctrl_c_stops_a_long_command_and_the_reports(bench, target):
    unit = bench(target=target, maintenance=True)
    assert "#R " in unit.type("watch 1\rcalibrate clear 3600\r")
    unit.type("\x03")
    assert unit.type("version\r").splitlines()[1:] == ["crossbuck 0.1.0 on desktop", "ok", "> "]


@pytest.mark.parametrize("text", [b"\xc0\x80", b"\xed\xa0\x80", b"\xf7\xbf\xbf\xbf", b"\xe9"])
def test_only_utf8_gets_into_a_name(bench, target, text):
    assert "not UTF-8" in bench(files={}, target=target).type(b"set name a" + text + b"\r")


def test_output_that_nobody_reads_holds_up_neither_frames_nor_commands(bench):
    unit = bench()
    board = unit.station.unit.board
    board.write_console = lambda data: 0
    unit.type("help\rget\rhelp\rset island 150\r", 6)
    del board.write_console
    assert not unit.warning
    unit.client.greet()
    assert "staged: 150" in unit.ask("get island")


def test_an_answer_with_lines_lost_does_not_end_in_ok(bench):
    unit = bench()
    board, began = unit.station.unit.board, unit.frame
    write = board.write_console
    board.write_console = lambda data: write(data) if unit.frame > began + 20 else 0
    with pytest.raises(RefusedError, match="not read in time"):
        unit.ask("help")


def test_random_bytes_lose_no_frame_and_drop_no_output(bench, target):
    unit, rng = bench(target=target), random.Random(1)
    keys = bytes(range(256)) + b"\r\n\x1b#* " * 12
    for _ in range(500):
        unit.type(bytes(rng.choices(keys, k=rng.randrange(120))), 0.1)
    assert [report.frame for report in unit.reports] == list(range(1, unit.frame + 1))
    assert all(report.outputs & ROAD_CLEAR for report in unit.reports[150:])
    unit.client.greet()
    assert unit.client.status()["faults"] == "none"


@pytest.mark.parametrize("files", [None, {}], ids=["commissioned", "blank"])
def test_every_command_with_any_words_gets_a_verdict(bench, target, files):
    unit, rng = bench(target=target, files=files, maintenance=True), random.Random(2)
    names = [setting.name for setting in DECLARED]
    commands = [words for words, _, _ in HELP if words not in ("reboot", "update")] + ["set"] * 6
    verdicts = set()
    for _ in range(300):
        words = [rng.choice(rng.choice([NUMBERS, WORDS, names, STEPS])) for _ in range(3)]
        try:
            unit.ask(" ".join([rng.choice(commands), *words[: rng.randrange(4)]]) + " ")
            verdicts.add("ok")
        except RefusedError:
            verdicts.add("error")
    assert verdicts == {"ok", "error"}
    assert unit.reports[-1].frame == unit.frame


def test_every_setting_takes_or_refuses_any_value(bench, target):
    unit = bench(target=target, files={})
    kinds = {type(setting): setting for setting in DECLARED}
    lines = [f"set {each.name} {value}\r" for each in kinds.values() for value in NUMBERS + WORDS]
    seen = unit.type("".join(lines), len(lines) / 10)
    assert seen.count("\nok\r") + seen.count("\nerror: ") == len(lines)


def test_a_frame_that_is_already_long_gives_the_console_one_step(bench):
    unit = bench()
    unit.station.unit.board.busy_us = lambda: 90_000
    assert unit.type("get\r", 0.3).count(" = ") == 3


def test_commands_come_back_from_the_shelf_and_staged_changes_keep_them_off_it(bench, target):
    unit = bench(target=target, maintenance=True)
    before = unit.ask("get")
    unit.run(35)
    assert unit.ask("get") == before
    unit.ask("set warning_time 35")
    unit.run(70)
    assert "changed warning_time from 30 to 35" in unit.ask("save")
    unit.ask("calibrate clear")
    unit.run(35)
    assert unit.ask("calibrate save").endswith("calibrated")


def test_no_command_runs_until_a_step_that_overran_its_frame_is_made_up(bench):
    unit = bench()
    unit.station.unit.board.busy_us = lambda: 200_000
    assert unit.type("help\r", 0.1).count("\n") == 2
    assert unit.type("", 0.4) == ""
    assert unit.type("", 0.1).count("\n") == 1


def test_the_worst_frame_is_also_given_with_the_service_after_it(bench):
    unit = bench()
    board = unit.station.unit.board
    board.busy_us = lambda: 9_000_000 if board.printed else 8_000_000
    unit.ask("help")
    assert unit.client.status()["worst frame"].startswith("8000000 us of 100000; 9000000 us with")
