import json

import pytest

from crossbuck.errors import InputError
from crossbuck.rig.judge import judge, safety
from crossbuck.rig.records import Record
from support import crossing, document, scenario, train

SITE = [crossing(name="mill lane"), crossing(211, name="east", position="5 mi")]
RECORDS = [
    Record(0, "mill lane", "warning", False),
    Record(0, "mill lane", "fault", None),
    Record(0, "mill lane", "dax:east", False),
    Record(0, "east", "warning", False),
    Record(0, "east", "fault", "broken-rail"),
    Record(0, "east", "code", "A"),
    Record(5, "east", "fault", "clipping"),
    Record(10, "mill lane", "warning", True),
    Record(10, "mill lane", "dax:east", True),
    Record(20, "east", "code", "C"),
    Record(40, "mill lane", "arrival", "night mail", 30.0),
    Record(50, "mill lane", "warning", False),
    Record(60, "east", "warning", True),
    Record(70, "east", "arrival", "night mail", 10.0),
]


def expecting(*tables):
    trains = [train(name="night mail"), train(name="goods")]
    return scenario(SITE, trains, duration=100, more={"expect": list(tables)}).expectations


def mill(signal, value, **when):
    return {"crossing": "mill lane", "signal": signal, "value": value, **when}


def east(signal, value, **when):
    return mill(signal, value, **when) | {"crossing": "EAST"}


@pytest.mark.parametrize(
    ("table", "failure"),
    [
        ({"crossing": "mill lane", "warning_s": [30, 30]}, ""),
        ({"warning_s": [20, 35]}, "east gave night mail 10.0 s"),
        ({"train": "goods", "warning_s": [0, 99]}, "goods never reached mill lane"),
        (mill("warning", True, at=10), ""),
        (mill("warning", "on", at=9.9), "was off at 9.9 s"),
        (mill("warning", True, between=[10, 49.9]), ""),
        (mill("warning", True, between=[10, 50]), "was off at 50 s"),
        (mill("warning", False, within=[45, 50]), ""),
        (mill("warning", False, within=[0, 45]), "came at 50 s"),
        (mill("warning", False, count=1), ""),
        (mill("fault", "none", between=[0, 100]), ""),
        (mill("arrival", "Night Mail", within=[39, 41]), ""),
        (mill("unprotected", True, count=0), ""),
        (east("fault", True, count=1), ""),
        (east("fault", "broken-rail", count=0), "came at 0 s"),
        (east("code", "c", at=20), ""),
        ({"signal": "warning", "value": True, "within": [0, 20]}, "east warning on came at 60 s"),
        (mill("warnng", True, count=0), "no signal warnng"),
        (mill("warning", "onn", count=0), "only ever on or off"),
        ({"order": ["mill lane dax:east on", "mill lane warning on", "east code C"]}, ""),
        ({"order": ["east code C", "mill lane arrival night mail", "east warning on"]}, ""),
        ({"order": ["east code C", "mill lane warning on"]}, "not after east code C at 20 s"),
        ({"order": ["warning on", "warning on"], "crossing": "east"}, "not after"),
        ({"unsafe": True}, ""),
        ({"unsafe": True, "crossing": "mill lane"}, "it was safe"),
    ],
)
def test_an_expectation_holds_or_says_what_happened(table, failure):
    (verdict,) = judge(expecting(table), RECORDS)
    assert failure in verdict.failure
    assert bool(failure) == bool(verdict.failure)


def test_an_unsafe_run_is_excused_only_where_the_scenario_says_so():
    assert "east gave night mail 10.0 s" in safety([], RECORDS).failure
    assert safety(expecting({"unsafe": True, "crossing": "mill lane"}), RECORDS).failure
    assert not safety(expecting({"unsafe": True, "crossing": "east"}), RECORDS).failure


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ({}, "needs one of"),
        (mill("warning", True, at=1, count=1), "has at and count"),
        ({"signal": "warning", "at": 1}, "value is missing"),
        (mill("warning", True, at=101), "from 0 to 100"),
        (mill("warning", True, between=[5, 101]), "past the end"),
        (mill("warning", True, within=[5, 1]), "the lesser first"),
        (mill("warning", True, count=1.5), "whole number"),
        (mill("fault", "broken", count=0), 'no fault "broken"'),
        (mill("arrival", "goods", at=1), "a moment"),
        ({"warning_s": 30}, "two numbers"),
        ({"warning_s": [1, 2], "signal": "warning"}, "does not go with signal"),
        ({"warning_s": [1, 2], "train": "good"}, 'nearest is "goods"'),
        ({"order": ["warning on", "warning off"]}, "a crossing, a signal and a value"),
        ({"order": "east warning on"}, "a list"),
        ({"unsafe": False}, "says nothing"),
    ],
)
def test_an_expectation_that_cannot_be_judged_is_refused(table, cause):
    with pytest.raises(InputError, match=f"expect 1: .*{cause}"):
        expecting(table)


def test_simulate_exits_1_on_a_failed_expectation_and_keeps_its_json_clean(crossbuck, write_toml):
    wrong = {"signal": "warning", "value": True, "at": 1}
    path = write_toml(document(duration=2, more={"expect": [wrong]}))
    done = crossbuck("simulate", path, "--json", "--feed", "phasors", status=1)
    assert "main warning was off at 1 s" in done.stderr
    assert all(json.loads(line) for line in done.stdout.splitlines())


def test_a_shipped_scenario_runs_by_name(crossbuck):
    assert "held" in crossbuck("simulate", "broken-rail", "--feed", "phasors").stdout
    assert "standard/fast-train" in crossbuck("simulate", "standard", status=2).stderr
