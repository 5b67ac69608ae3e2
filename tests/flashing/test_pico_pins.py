"""The Pico's pin map, which needs no hardware."""

import pytest

from crossbuck_boards.common.terminals import clashes, terminals
from crossbuck_boards.pico import pins
from crossbuck_boards.pico.pins import PINS
from crossbuck_fw.service.settings import Settings
from crossbuck_fw.wiring import INPUT_NAMES, OUTPUT_NAMES, Wiring

FREE_PINS = {*range(23), 26, 27, 28}


def test_every_terminal_has_a_pin_that_the_pico_brings_out():
    assert {*INPUT_NAMES, *OUTPUT_NAMES} <= set(PINS)
    assert set(PINS.values()) <= FREE_PINS


def test_every_output_is_in_the_state_machines_row_and_no_input_is():
    assert {PINS[name] for name in OUTPUT_NAMES} <= set(pins.WAVE_PINS)
    assert not {PINS[name] for name in INPUT_NAMES} & set(pins.WAVE_PINS)


def test_each_tone_has_a_pwm_slice_of_its_own():
    assert len({PINS[name] // 2 % 8 for name in ("carrier", "island-tone", "overlay-tone")}) == 3


def test_a_corridor_unit_can_use_all_its_terminals_at_once():
    wiring = Wiring()
    wiring.outputs, wiring.inputs, wiring.ports, wiring.second_receiver = 0xFF, 0xF, 3, True
    assert len(terminals(wiring)) == 17
    assert clashes(terminals(wiring), PINS, "a Pico") == []


def test_a_clash_names_both_terminals_and_the_pin():
    (clash,) = clashes(["dax1", "dax2", "gate"], PINS, "a Pico")
    assert clash.startswith("dax2 and gate both need GP10")


CORRIDOR = {"bidax": "pso", "bidax_offset": "900", "bidax_address": "2", "second_receiver": "on"}
CORRIDOR |= {f"dax{n}_offset": str(200 * n) for n in (1, 2, 3)}
VOTING = {"axle_counters": "on", "axle_peers_west": "2", "axle_peers_east": "3"}


@pytest.mark.parametrize("texts", [CORRIDOR, VOTING, {"role": "overlay"}, {"role": "evaluator"}])
def test_each_system_fits_the_heap(texts):
    assert pins.problems(Settings(texts)) == []


def test_a_set_that_would_not_fit_is_refused_with_its_largest_parts_first():
    (problem,) = pins.problems(Settings({"axle_counters": "on", "second_receiver": "on"}))
    assert "more memory than a Pico has" in problem
    assert "axle_counters 31 kB, second_receiver 22 kB" in problem


def test_a_faster_sample_rate_is_counted():
    assert pins.problems(Settings(CORRIDOR | {"island_frequency": "8800"}))


def test_every_island_frequency_has_a_sample_rate():
    assert {pins.sample_rate(hz) for hz in range(2000, 21001)} == {16000, 20000, 25000}
