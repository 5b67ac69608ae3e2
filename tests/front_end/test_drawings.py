import pytest

from schematics import layouts, netlist
from schematics.__main__ import files
from schematics.sheet import Sheet, WiringError


def test_the_schematics_and_the_parts_list_are_those_of_the_netlists():
    stale = [p for p, text in files().items() if (netlist.FOLDER / p).read_text("utf-8") != text]
    assert not stale, "run `make docs`"


def test_a_drawing_that_is_wired_otherwise_is_refused():
    circuit = netlist.read()["relay_driver"]
    circuit.parts["D2"].nodes.reverse()
    sheet = Sheet(circuit)
    layouts.relay_driver(sheet)
    with pytest.raises(WiringError):
        sheet.svg()
