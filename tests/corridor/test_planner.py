import random
import tomllib
from itertools import combinations
from pathlib import Path

import pytest

from crossbuck.errors import InputError
from crossbuck.planning.inventory import Road, read_roads
from crossbuck.planning.plan import Brief, UnprotectedError, make_plan
from crossbuck.planning.proof import prove
from crossbuck.planning.site_text import site_text
from crossbuck.site import advice
from crossbuck.site.load import build_scenario, load_scenario
from crossbuck_fw.service.checks import APPROACH_TABLE
from support import crossing, document, run, scenario

SHORT = (
    "crossingid,railroadsubdivision,railroadmilepostnumber,street,crossingposition,crossingclosed,"
    "maximumtimetablespeed,numberofmaintracks,crossingsurfacelength"
)
SPELT_OUT = (
    "Crossing ID,Railroad Subdivision,Railroad Milepost Number,Street,Crossing Position,"
    "Crossing Closed,Maximum Timetable Speed,Number Of Main Tracks,Crossing Surface Length"
)
ROWS = """
000003C,HILL,0010.502,"MILL ""OLD"" RD",At Grade,No,10,0,
000001A,HILL,0010.00,HIGH ST,At Grade,No,50,3,
000002B,HILL,0010.500,BYPASS,At Grade,No,50,1,250
000004D,HILL,0010.70,,RR Under,No,50,1,
000005E,HILL,,,At Grade,Yes,,,
000006F,DALE,0001.00,,At Grade,No,30,1,
"""


@pytest.fixture
def inventory(tmp_path):
    def write(text=SHORT + ROWS, encoding="utf-8"):
        (tmp_path / "roads.csv").write_text(text, encoding=encoding)
        return tmp_path / "roads.csv"

    return write


def row_of_roads(count, gap, mph):
    dice = random.Random(count)
    return [Road(f"r{k}", gap * (k + dice.uniform(-0.2, 0.2)), mph) for k in range(count)]


def planned(roads, **brief):
    return prove(site_text(make_plan(roads, Brief(**brief)), "test"), Path("site.toml"))


def test_plan_writes_the_open_at_grade_crossings_of_one_subdivision(crossbuck, inventory, tmp_path):
    site, plot = tmp_path / "hill.toml", tmp_path / "hill.svg"
    crossbuck("plan", inventory(), "--subdivision", "hill", "-o", site, "--plot", plot)
    first, shared = load_scenario(site).crossings
    assert (first.name, first.circuit.position) == ("000001A", 52800)
    assert first.settings.warning_time == 33  # three tracks are 65 ft to clear
    assert (
        shared.circuit.transmitter < 10.5 * 5280 - 125 < 10.5 * 5280 + 125 < shared.circuit.receiver
    )
    assert tomllib.loads(site.read_text())["crossing"][1]["shared_with"] == ["000003C"]
    assert "000002B" in plot.read_text()
    assert "breaks no rule" in crossbuck("check", site).stdout


def test_either_spelling_and_any_way_of_saving_gives_the_same_roads(inventory):
    clean = read_roads(inventory(), "HILL")
    assert read_roads(inventory(SPELT_OUT + ROWS), "HILL") == clean
    european = "Crossings\r\n\r\n" + (SPELT_OUT + ROWS).replace(",", ";").replace(".", ",")
    assert read_roads(inventory(european, "utf-16"), " hill") == clean


def test_a_plain_list_has_its_units_in_the_headings_or_in_the_cells(inventory):
    headed = read_roads(inventory("Name,Position (km),Speed (km/h)\nb,2,80\na,1,80\n"), None)
    assert headed == read_roads(
        inventory("name,position,speed\na,1000 m,80 km/h\nb,2 km,80kph"), None
    )
    assert [(road.name, round(road.position), road.mph) for road in headed] == [
        ("a", 3281, 49.7),
        ("b", 6562, 49.7),
    ]
    totalled = "Name,Position (km),Speed (km/h)\nb,２．０,80\na,1,80\nTotal,3,160\n"
    assert read_roads(inventory(totalled), None) == headed


@pytest.mark.parametrize(
    ("text", "subdivision", "message"),
    [
        (SHORT + ROWS, None, "Pick one with --subdivision: HILL, DALE"),
        (SHORT + ROWS, "HALL", 'no subdivision "HALL". It has HILL'),
        (SHORT + ROWS.replace("0010.00", ""), "HILL", "line 3: .* 000001A cannot be placed"),
        (SHORT + ROWS.replace("0010.00", "ten"), "HILL", 'line 3: .*"ten"'),
        (SHORT + ROWS.replace("000003C", "000001A"), "HILL", "is there twice"),
        (SHORT + ROWS.replace("No,30", "Maybe,30"), "DALE", "must be Yes or No"),
        ("position,speed\n100,40 mph", None, "line 2: .*needs a number and a unit"),
        ("road,speed\na,40 mph", None, "no heading row"),
    ],
)
def test_a_bad_inventory_is_refused_with_its_cause(inventory, text, subdivision, message):
    with pytest.raises(InputError, match=message):
        read_roads(inventory(text), subdivision)


@pytest.mark.parametrize(
    ("count", "gap", "mph"), [(12, 800, 79), (9, 1500, 110), (30, 90, 40), (28, 1200, 79)]
)
def test_a_plan_keeps_to_table_2_and_overlaps_never_share_a_carrier(count, gap, mph):
    roads = row_of_roads(count, gap, mph)
    site = planned(roads).crossings
    circuits = [each.circuit for each in site]
    limits = {row[0]: (row[1], row[3]) for row in APPROACH_TABLE}
    for c in circuits:
        least, most = limits[c.carrier_hz]
        assert least <= c.approach_west <= most
        assert least <= c.approach_east <= most
    for west, east in combinations(circuits, 2):
        assert west.carrier_hz != east.carrier_hz or west.east_end < east.west_end
    for road in roads:
        assert sum(c.transmitter < road.position < c.receiver for c in circuits) == 1
    assert list(advice.weaknesses(site)) == []


@pytest.mark.parametrize(("heading", "head"), [("east", "-6000 ft"), ("west", "9000 ft")])
def test_where_carriers_run_out_a_pair_gives_every_crossing_its_warning(heading, head):
    plan = make_plan(row_of_roads(6, 600, 79), Brief())
    assert len(plan.pairs) == 1
    train = {"heading": heading, "head": head, "length": "600 ft", "speed": "79 mph"}
    site = tomllib.loads(site_text(plan, "test")) | {"train": [train], "duration": 105}
    result = run(build_scenario(site, Path("site.toml")))
    for name in [each["name"] for each in site["crossing"]]:
        assert 28 <= result.warning_s(name) <= 36
        assert len(result.times("warning", True, name)) == 1


def test_a_slow_listing_shortens_approaches_only_when_asked_and_only_far_from_fast_track():
    roads = [Road("fast", 0, 60), Road("near", 5000, 20), Road("far", 50000, 20)]
    assert [c.mph for c in make_plan(roads, Brief()).crossings] == [60, 60, 60]
    assert [c.mph for c in make_plan(roads, Brief(local_speeds=True)).crossings] == [60, 60, 20]


def test_plan_names_what_it_cannot_protect_and_writes_nothing(crossbuck, inventory, tmp_path):
    site = tmp_path / "site.toml"
    roads = inventory("name,position,speed\nmill,0 ft,150 mph\n")
    assert (
        "cannot protect mill"
        in crossbuck("plan", roads, "-o", site, "--ballast", 2, status=1).stderr
    )
    assert not site.exists()
    with pytest.raises(UnprotectedError, match=r"cannot protect r\d.*no carrier is left"):
        make_plan(row_of_roads(10, 700, 150), Brief())


def test_check_lists_every_rule_that_a_site_breaks(crossbuck, write_toml):
    site = [
        crossing(970, 3000, name="a", dax=["b"]),
        crossing(970, 1000, 2000, name="b", position="500 ft", line_speed="90 mph"),
    ]
    said = crossbuck("check", write_toml(document(site, ballast=4)), status=2).stderr
    for words in ("reaches only 2175 ft", "overlap", "need 4620 ft", "DAX sees only 3500 ft"):
        assert words in said


@pytest.mark.parametrize(("subdivision", "islands"), [("CONROE", 56), ("HOUSTON", 19)])
def test_the_real_subdivisions_are_planned(public_data, subdivision, islands):
    roads = read_roads(public_data / "fra_inventory.csv", subdivision)
    assert len(planned(roads).crossings) == islands


def test_check_notes_what_is_allowed_but_weak():
    site = [
        crossing(156, 1000, name="a", dax=["c"]),
        crossing(285, 500, 0, name="c", position="3000 ft"),
        crossing(211, 1000, name="d", position="9000 ft", warning_time=40),
        crossing(348, 1000, name="e", position="12000 ft"),
    ]
    wired = {"bidax": [{"west": "d", "east": "e", "via": "wire"}]}
    said = "\n".join(advice.weaknesses(scenario(site, more=wired).crossings))
    for words in (
        "trains that are leaving",
        "1380 ft of the way",
        "from the east gets no",
        "a wired pair",
    ):
        assert words in said


def test_no_crossing_is_left_out_in_silence_for_a_slip_in_its_subdivision(inventory, capsys):
    rows = ROWS.replace("1A,HILL", "1A,Hill.").replace("2B,HILL", "2B,HILL SUB")
    assert [road.name for road in read_roads(inventory(SHORT + rows), "HILL")] == [
        "000001A",
        "000003C",
    ]
    assert '"HILL SUB" are left out' in capsys.readouterr().err
