import numpy as np
import pytest
import tomli_w

from crossbuck.errors import InputError
from crossbuck.site.load import load_scenario
from crossbuck.site.recorded import read_run
from support import crossing, document, fault, scenario, train

SITE = tomli_w.dumps(document(crossing(name="Béthune"), [train()], ballast=6))


def summary(path):
    site = load_scenario(path)
    return site.crossings[0].settings.texts(), site.world.track, site.world.trains[0].head


@pytest.mark.parametrize(
    "saved",
    [
        SITE.encode("utf-8-sig"),
        SITE.encode("utf-16"),
        SITE.encode("utf-16-be"),
        SITE.encode("cp1252"),
        SITE.replace("é", "e\u0301").replace(" = ", "\xa0=\xa0").encode(),
        SITE.replace("\n", "\r\n").encode(),
        SITE.replace("\n", "\r").encode(),
        SITE.replace("frequency", "Frequency")
        .replace(" ft", "FT")
        .replace('"east"', '"East"')
        .encode(),
        SITE.replace("3500 ft", "1066,8 m").replace("45 mph", "72.42048 km/h").encode(),
    ],
    ids=range(9),
)
def test_a_site_as_people_save_it_reads_as_the_clean_one(tmp_path, saved):
    (tmp_path / "clean.toml").write_bytes(SITE.encode())
    (tmp_path / "saved.toml").write_bytes(saved)
    assert summary(tmp_path / "saved.toml") == summary(tmp_path / "clean.toml")


REFUSED = {
    'unknown key "frequncy". The nearest known key is "frequency"': {
        "crossings": crossing(frequncy=1)
    },
    "approach_west = 3500 needs a number and a unit": {"crossings": crossing(approach_west=3500)},
    '"3,500 ft" is ambiguous: write 3500 or 3.500': {
        "crossings": crossing(approach_west="3,500 ft")
    },
    "warning_time is 15, but must be 20 to 90 s": {"crossings": crossing(warning_time=15)},
    "only 1.0 Hz from a harmonic of 60 Hz": {"crossings": crossing(181)},
    "only 0.0 Hz from a harmonic of 50 Hz": {"crossings": crossing(200), "mains": 50},
    "2100 ft, but 60 mph and a 30 s warning need 3080 ft": {
        "crossings": crossing(156, 2100, line_speed="60 mph")
    },
    "970 Hz reaches only 1550 ft on ballast of 2": {"crossings": crossing(970, 1600), "ballast": 2},
    "leaves only the island": {"crossings": crossing(156, 0)},
    "156 Hz needs at least 600 ft": {"crossings": crossing(156, 100)},
    "ballast = nan is not a finite number": {"ballast": float("nan")},
    "has speed and moves": {"trains": [train(moves=[], speed="1 mph")]},
    "must be later than the move before": {
        "trains": [train(moves=[{"at": 1, "speed": "1 mph"}] * 2)]
    },
    "must be at most 250 mph": {"trains": [train(900)]},
    "until = 3 must be later than from": {"faults": [fault("loss-of-shunt", 5, 3)]},
    'crossing names "mian", which is not in the file': {
        "faults": [fault("power-cut", crossing="mian")]
    },
    "a broken-rail fault has no volts": {"faults": [fault("broken-rail", volts=1)]},
    "is from a later release": {"more": {"format": 2}},
    "duration = 1000000000000.0 must be from": {"duration": 1e12},
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_wrong_site_is_refused_with_its_cause(message):
    with pytest.raises(InputError, match=r"^test\.toml: ") as refusal:
        scenario(**REFUSED[message])
    assert message in str(refusal.value)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"duration = \n", "line 1"),
        (b"", "no [[crossing]]"),
        (b"\x89PNG\0\1" * 99, "not a text file"),
        (None, "cannot be read"),
    ],
    ids=range(4),
)
def test_a_file_that_is_no_site_exits_2(crossbuck, tmp_path, content, message):
    if content is not None:
        (tmp_path / "site.toml").write_bytes(content)
    assert message in crossbuck("simulate", tmp_path / "site.toml", status=2).stderr


SECONDS = np.arange(0, 20, 0.5)
RUNS = {
    "distance": "time,distance_m\n" + "".join(f"{t},{10 * t}\n" for t in SECONDS),
    "a spreadsheet's": "Run 7;;\n\nTime (s);Speed (km/h);\n"
    + "".join(f"{t};36,0;\n".replace(".", ",") for t in SECONDS),
    "units in the cells": "T\tSpeed\n" + "".join(f"{t}\t10 m/s\n" for t in SECONDS),
    "a falling milepost": "time,position (km)\n"
    + "".join(f"00:01:{t:04.1f},{5 - t / 100}\n" for t in SECONDS),
    "degrees": "timestamp,lat,lon\n"
    + "".join(f"2024-05-01T09:30:{t:04.1f}Z,0,{t / 11131.95}\n" for t in SECONDS),
    "a spreadsheet's days": "time,distance_m\n"
    + "".join(f"{45000 + t / 86400},{10 * t}\n" for t in SECONDS),
    "with a jump": "time,distance_m\n"
    + "".join(f"{t},{10 * t + 300 * (t > 9)}\n" for t in SECONDS),
}


@pytest.mark.parametrize("form", RUNS)
def test_each_form_of_recorded_run_gives_the_same_motion(tmp_path, capsys, form):
    (tmp_path / "run.csv").write_text(RUNS[form], "utf-16")
    assert read_run(tmp_path / "run.csv").travelled(np.array([15.0]))[0] == pytest.approx(
        150 / 0.3048, rel=1e-4
    )
    assert ("line 21 jump" in capsys.readouterr().err) == (form == "with a jump")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,speed\n0,5\n1,5\n", 'line 2: speed "5" has no unit'),
        ("time,speed_mph\n0,5\n1,fast\n", 'line 3: speed_mph "fast" is not a number'),
        ("time,speed_mph\n1,5\n0,5\n", 'line 3: time "0" is not later'),
        ("when,what\n1,5\n", "no heading row"),
    ],
)
def test_a_wrong_recorded_run_names_its_line(tmp_path, text, message):
    (tmp_path / "run.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read_run(tmp_path / "run.csv")


def test_a_real_log_with_jumps_is_repaired_and_says_so(public_data, capsys):
    run = read_run(public_data / "runs" / "run_29083.csv")
    assert "were repaired" in capsys.readouterr().err
    assert run.speeds.max() * 0.3048 < 35
