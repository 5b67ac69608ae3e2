import json
import subprocess
import sys

import pytest

from crossbuck_fw import VERSION
from support import crossing, document, fault, train

SHORT = document(crossing(430, 1000), [train(18, 900, name="[red]$x$")], duration=36)


def test_records_give_each_signals_first_value_and_then_its_changes_in_order(crossbuck, write_toml):
    lines = [
        json.loads(line)
        for line in crossbuck("simulate", write_toml(SHORT), "--json").stdout.splitlines()
    ]
    first = {"t": 0, "crossing": "main"}
    assert lines[:3] == [
        first | {"signal": s, "value": v}
        for s, v in (("warning", False), ("island", False), ("fault", None))
    ]
    assert [line["t"] for line in lines] == sorted(line["t"] for line in lines)
    (on,), (arrival,) = (
        [line for line in lines[3:] if line["signal"] == s] for s in ("warning", "arrival")
    )
    assert arrival["t"] == pytest.approx(900 / 26.4, abs=0.01)
    assert arrival["warning_s"] == pytest.approx(arrival["t"] - on["t"])


def test_real_micropython_gives_the_same_records(crossbuck, write_toml, micropython):
    words = "simulate", write_toml(SHORT), "--json"
    assert crossbuck(*words, "--target", "micropython").stdout == crossbuck(*words).stdout


def test_the_table_and_the_plot_show_a_name_as_it_was_typed(crossbuck, write_toml, tmp_path):
    done = crossbuck("simulate", write_toml(SHORT), "--plot", tmp_path / "run.svg")
    assert "[red]$x$ arrives, after 30." in done.stdout
    assert "[red]$x$: 30." in (tmp_path / "run.svg").read_text()


def test_a_short_warning_exits_1(crossbuck, write_toml):
    unseen = SHORT | {"fault": [fault("loss-of-shunt", 0, 25)]}
    assert "UNSAFE" in crossbuck("simulate", write_toml(unseen), status=1).stdout


def test_a_check_that_lacks_its_value_is_skipped_with_a_notice(crossbuck, write_toml):
    said = crossbuck("simulate", write_toml(document(duration=1))).stderr
    assert "no ballast is given" in said
    assert "no line_speed is given" in said


def test_a_missing_runtime_exits_3(crossbuck, write_toml):
    env = {"CROSSBUCK_MICROPYTHON": "/no/such/program"}
    done = crossbuck("simulate", write_toml(SHORT), "--target", "micropython", status=3, env=env)
    assert "CROSSBUCK_MICROPYTHON" in done.stderr


@pytest.mark.parametrize("option", ["--plot", "--wav"])
def test_an_output_that_cannot_be_written_is_named(crossbuck, write_toml, tmp_path, option):
    done = crossbuck("simulate", write_toml(SHORT), option, tmp_path / "none" / "x.png", status=2)
    assert "x.png" in done.stderr
    assert not done.stdout


def test_the_version_is_the_firmwares(crossbuck):
    assert crossbuck("--version").stdout == f"crossbuck {VERSION}\n"


def test_help_loads_nothing_heavy():
    code = "import sys, crossbuck.cli.main; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "typer" in loaded
    assert not {"numpy", "scipy", "matplotlib", "rp2040py", "esptool", "distributed"} & set(loaded)


def test_init_writes_a_site_that_breaks_no_rule_and_never_overwrites(crossbuck, tmp_path):
    crossbuck("init", tmp_path / "site.toml")
    assert crossbuck("check", tmp_path / "site.toml").stderr == ""
    assert "already there" in crossbuck("init", tmp_path / "site.toml", status=2).stderr
