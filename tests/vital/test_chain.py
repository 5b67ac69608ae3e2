import itertools

import pytest

from crossbuck_fw.faults import SEQUENCE
from crossbuck_fw.permit import Permit
from crossbuck_fw.vital.chain import Chain

ROAD, OTHER = 1, 2


@pytest.fixture
def permits():
    return [Permit() for _ in range(4)]


@pytest.fixture
def chain(permits):
    chain = Chain()
    chain.add(ROAD, permits)
    chain.add(OTHER, permits[:1])
    return chain


def frame(chain, permits, granted=(True,) * 4):
    token = chain.begin()
    for permit, grant in zip(permits, granted, strict=False):
        permit.decide(token, grant)
    return chain.finish()


def test_an_output_needs_every_permission_in_its_row(chain, permits):
    for granted in itertools.product([True, False], repeat=4):
        assert frame(chain, permits, granted) == ROAD * all(granted) + OTHER * granted[0]
        assert [permit.granted for permit in permits] == list(granted)
    assert chain.faults == 0


def test_two_rows_to_one_output_are_alternatives(permits):
    chain = Chain()
    chain.add(ROAD, permits[:2])
    chain.add(ROAD, permits[2:])
    for granted in itertools.product([True, False], repeat=4):
        assert frame(chain, permits, granted) == (all(granted[:2]) or all(granted[2:]))


def test_rows_share_a_gate_only_where_it_is_the_same_permission_in_the_same_place(permits):
    chain = Chain()
    chain.add(ROAD, permits[:3])
    chain.add(OTHER, [permits[0], permits[2]])
    first, second = (row.gates for row in chain.outputs)
    assert [a is b for a, b in zip(first, second, strict=False)] == [True, False]
    assert frame(chain, permits[:3], [True, False, True]) == OTHER


def test_a_required_stage_opens_nothing_but_must_run(chain, permits):
    required = Permit()
    chain.require(required)
    assert frame(chain, [*permits, required], [True] * 4 + [False]) == ROAD | OTHER
    assert (frame(chain, permits), chain.faults) == (0, SEQUENCE)


def test_the_token_takes_every_value_and_each_one_gets_through(chain, permits):
    tokens = set()
    for _ in range(32748):
        assert frame(chain, permits) == ROAD | OTHER
        tokens.add(chain.token)
    assert tokens == set(range(1, 32749))


@pytest.mark.parametrize("stage", range(4))
@pytest.mark.parametrize("slip", ["skipped", "repeated", "stuck"])
def test_a_stage_that_slips_drops_every_output_until_reboot(chain, permits, stage, slip):
    assert frame(chain, permits)
    old, token = chain.token, chain.begin()
    for place, permit in enumerate(permits):
        given = {"skipped": [], "repeated": [token, token], "stuck": [old]}[slip]
        for each in given if place == stage else [token]:
            permit.decide(each, True)
    assert chain.finish() == 0
    assert frame(chain, permits) == 0
    assert chain.faults == SEQUENCE


@pytest.mark.parametrize("gate", range(4))
@pytest.mark.parametrize("slip", ["skipped", "repeated", "stuck"])
def test_a_gate_that_slips_drops_its_output(chain, permits, gate, slip):
    gates = chain.outputs[0].gates
    if slip == "stuck":
        gates[gate].carry = lambda *_: 12345
    else:
        gates[gate : gate + 1] = [gates[gate]] * (2 if slip == "repeated" else 0)
    both = slip == "stuck" and gate == 0  # the first gate is in the other output's row too
    assert {frame(chain, permits) for _ in range(200)} == {0 if both else OTHER}
