"""The read-back and the seal. tests/vital/test_chain.py has the rest of the chain's rules."""

from array import array
from types import SimpleNamespace

from crossbuck_fw.faults import OUTPUT
from crossbuck_fw.permit import Permit
from crossbuck_fw.vital.chain import Chain, Gate
from crossbuck_fw.vital.readback import Readback
from crossbuck_fw.vital.seal import Seal
from rules.stand_ins import sealable


def test_each_frame_has_a_new_token_and_a_long_row_still_carries_it():
    chain, permits = sealable(Chain()), [Permit() for _ in range(12)]
    chain.add(1, permits)
    tokens = set()
    for _ in range(40):
        token = chain.begin()
        tokens.add(token)
        for permit in permits:
            permit.decide(token, True)
        assert chain.finish() == 1
    assert len(tokens) == 40
    assert max(tokens) < 2**15  # so that a product is still a small integer


def test_a_shut_gate_gives_zero_which_no_key_can_turn_into_a_signature():
    assert Gate(Permit(), 3).carry(5, 5) == 0


def test_a_token_of_zero_opens_nothing():
    chain = Chain()
    chain.add(1, [Permit()])
    chain.token = 0
    chain.begin()
    assert chain.finish() == 0


def test_a_gate_passed_in_place_of_another_drops_the_output():
    chain, permits = Chain(), [Permit() for _ in range(4)]
    chain.add(1, permits)
    gates = list(chain.outputs[0].gates)
    for place in range(4):
        for other in gates:
            chain.outputs[0].gates = [*gates[:place], other, *gates[place + 1 :]]
            token = chain.begin()
            for permit in permits:
                permit.decide(token, True)
            assert chain.finish() == (other is gates[place])


def tripped_in(frames):
    """The frame, from 1, in which these pairs of (renewed, seen) cut off the outputs."""
    isolated = []
    rule = sealable(Readback(SimpleNamespace(isolate=lambda: isolated.append(True))))
    for number, (renewed, waves) in enumerate(frames, 1):
        rule.update(renewed, waves)
        assert rule.faults == OUTPUT * bool(isolated)
        if isolated:
            rule.update(0, 0)
            assert rule.faults == OUTPUT  # latched
            return number
    return None


def test_waves_that_match_are_no_fault():
    assert tripped_in([(0b101, 0b101)] * 10 + [(0, 0)] * 10) is None


def test_a_wave_that_will_not_stop_trips_in_the_third_frame():
    for bit in (1, 4):
        assert tripped_in([(2, 2 | bit)] * 9) == 3


def test_a_wave_that_will_not_start_trips_in_the_sixth_frame():
    for bit in (1, 4):
        assert tripped_in([(2 | bit, 2)] * 9) == 6


def test_a_stray_wave_and_a_missing_one_do_not_cancel():
    assert tripped_in([(1, 0)] * 3 + [(1, 2)] * 3) == 6


def test_a_disagreement_must_be_unbroken_and_on_one_pin():
    assert tripped_in([(0, 1), (0, 1), (0, 0)] * 4) is None
    assert tripped_in([(0, 1), (0, 0), (0, 1), (0, 1)]) is None
    assert tripped_in(([(1, 0)] * 5 + [(1, 1)]) * 3) is None
    assert tripped_in([(0, 1), (0, 1), (0, 2), (0, 2)] * 3) is None


def part(**held):
    """An object of the firmware's own. Names in capitals are its class's."""
    of_class = {name: held.pop(name) for name in list(held) if name.isupper()}
    made = type("Part", (), {"__module__": "crossbuck_fw.part", **of_class})()
    vars(made).update(held)
    return made


def shows(seal, holder, key):
    """Does a flipped bit break the seal, which is whole again once the bit is put back?"""
    values = holder if isinstance(key, int) else vars(holder)
    values[key] ^= 1
    broken = not seal.intact()
    values[key] ^= 1
    assert seal.intact()
    return broken


def test_a_flipped_bit_shows_wherever_the_unit_holds_it():
    inner, deep = part(count=5, flag=True), part(count=6)
    unit = part(
        first=3, inner=inner, again=inner, mixed=[1, (deep, inner, inner)], empty=[], name="main"
    )
    unit.words, unit.raw, unit.plain = array("H", [1, 2]), bytearray(2), [7, 8]
    inner.unit = unit
    seal = sealable(Seal(unit))
    places = [(unit, "first"), (inner, "count"), (inner, "flag"), (deep, "count")]
    for holder, key in [*places, (unit.words, 1), (unit.raw, 0), (unit.plain, 1)]:
        assert shows(seal, holder, key)


def test_a_part_that_is_held_twice_does_not_cancel_itself_wherever_it_lies_in_memory():
    parts = [part(count=2) for _ in range(60)]
    seal = Seal(part(parts=parts, again=list(parts)))
    assert all(shows(seal, each, "count") for each in parts)


def test_parts_that_are_alike_are_all_sealed():
    parts = [part(CONSTANT=("table",), table=[1], count=2) for _ in range(2)]
    seal = Seal(part(parts=parts))
    for each in parts:
        assert shows(seal, each, "count")
        each.table[0] ^= 1
        assert not all(seal.intact() for _ in parts)
        each.table[0] ^= 1


def test_what_changes_within_a_frame_is_sealed_at_its_end():
    unit = part(count=1)
    seal = Seal(unit)
    unit.count = 2
    seal.close()
    assert seal.intact()
    assert shows(seal, unit, "count")


def test_the_board_and_what_a_class_excepts_are_left_out():
    unit = part(UNSEALED=("buffer",), buffer=bytearray(1), board=part(n=1), _board=part(n=1))
    unit.foreign = SimpleNamespace(n=1)
    seal = Seal(unit)
    for holder, key in [(unit.buffer, 0), (unit.board, "n"), (unit._board, "n")]:
        assert not shows(seal, holder, key)
    assert not shows(seal, unit.foreign, "n")


def test_constant_tables_are_checked_128_words_a_frame_and_never_resealed():
    unit = part(CONSTANT=("sines", "steps"), sines=array("H", range(1, 301)), steps=[9])
    seal = sealable(Seal(unit))  # in three pieces, and one
    assert all(seal.intact() for _ in range(4))
    for table, at in [*((unit.sines, at) for at in (0, 127, 128, 299)), (unit.steps, 0)]:
        table[at] ^= 1
        seal.close()
        assert [seal.intact() for _ in range(8)].count(False) == 2
        table[at] ^= 1
