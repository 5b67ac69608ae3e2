"""Directional sticks and the road devices."""

from itertools import pairwise

import pytest

from crossbuck.errors import InputError
from crossbuck_fw import wiring
from crossbuck_fw.logic.directional import DirectionalSticks
from crossbuck_fw.permit import Permit
from crossbuck_fw.service.settings import Settings
from crossbuck_fw.vital.chain import Chain
from crossbuck_fw.wiring import ROAD_CLEAR, TRACK_EAST, TRACK_WEST
from support import crossing, fault, scenario, simulate, train

# Which circuits a train occupies: the one that it came by, and the far one.
OCCUPIES = {"A": (0, 0), "B": (1, 0), "C": (1, 1), "D": (0, 1), "E": (0, 0)}
# Figure 4, for an eastbound train: TP1 to TP8 at each position.
FIGURE_4 = {"A": "11000001", "B": "10011010", "C": "00011010", "D": "01001011", "E": "11000001"}


class Logic:
    def __init__(self):
        self.sticks, self.chain = DirectionalSticks(Settings()), Chain()
        for row in self.sticks.rows():
            self.chain.add(ROAD_CLEAR, row)

    def gates(self):
        holders = (self.sticks, self.sticks.west, self.sticks.east)
        return [p for holder in holders for p in vars(holder).values() if isinstance(p, Permit)]

    def at(self, position, heading="east", frames=25):
        """Whether the road was clear, in each frame with the train there."""
        west, east = OCCUPIES[position][:: 1 if heading == "east" else -1]
        clear = []
        for _ in range(frames):
            self.sticks.update(
                TRACK_WEST * (not west) | TRACK_EAST * (not east), self.chain.begin()
            )
            clear.append(self.chain.finish() == ROAD_CLEAR)
        return clear


@pytest.mark.parametrize("heading", ["east", "west"])
def test_the_timing_diagram(heading):
    logic = Logic()
    near, far = (logic.sticks.west, logic.sticks.east)[:: 1 if heading == "east" else -1]
    points = (far.clear, near.clear, far.sets, near.sets, logic.sticks.hold, far.stick, near.stick)
    for position, expected in FIGURE_4.items():
        tp8 = logic.at(position, heading, 90)[-1]
        assert "".join(str(int(tp)) for tp in [*[p.granted for p in points], tp8]) == expected


def never_unwarned(logic, first, second):
    """One train, or one that backs out again, and then another."""
    logic.at("A", frames=90)
    for heading, route in (first, (second, "BCDE")):
        for position in route:
            clear = logic.at(position, heading)
            assert position not in "BC" or not any(clear), (heading, position)


MOVES = [
    ((first, route), second)
    for first in ("east", "west")
    for route in ("BCDE", "BCBA", "BA")
    for second in ("east", "west")
]


@pytest.mark.parametrize("stuck", [True, False])
def test_no_single_stuck_gate_leaves_a_train_unwarned(stuck):
    for number in range(len(Logic().gates())):
        for first, second in MOVES:
            logic = Logic()
            gate = logic.gates()[number]
            gate.decide = lambda token, _, gate=gate: Permit.decide(gate, token, stuck)
            never_unwarned(logic, first, second)


@pytest.mark.parametrize("stuck", [0, 1, "through"])
def test_no_single_stuck_link_of_the_chain_leaves_a_train_unwarned(stuck):
    for row, output in enumerate(Logic().chain.outputs):
        for place in range(len(output.gates)):
            for first, second in MOVES[::5]:
                logic = Logic()
                gate = logic.chain.outputs[row].gates[place]
                gate.carry = lambda signal, _: signal if stuck == "through" else stuck
                never_unwarned(logic, first, second)


def test_a_train_found_at_boot_sets_no_stick():
    logic = Logic()
    assert not any(logic.at("D") + logic.at("C") + logic.at("B"))


def test_a_following_train_is_warned_for_while_the_first_is_leaving():
    logic = Logic()
    for position in "ABC":
        logic.at(position, frames=90)
    assert logic.at("D")[-1]
    assert not any(logic.at("C") + logic.at("B"))


def test_a_shunt_that_fails_for_a_few_seconds_does_not_open_the_road():
    logic = Logic()
    logic.at("A", frames=90)
    assert not any(logic.at("B") + logic.at("A", frames=70) + logic.at("B"))


def gated(**more):
    return crossing(west=2000, role="conventional", road_devices=True, **more)


@pytest.mark.parametrize("rate", [35, 65])
def test_lamps_alternate_and_the_gate_keeps_its_times(rate):
    lit = []

    def observe(t, _, response):
        lit.append(
            (
                t,
                [
                    not response.relays & bit
                    for bit in (wiring.LEFT_LAMP_DARK, wiring.RIGHT_LAMP_DARK)
                ],
            )
        )

    run = simulate(
        gated(flash_rate=rate, gate_delay=3), [train(15, 2050)], duration=95, observe=observe
    )
    (lamps,), (released,), (down,) = (run.times(s, True) for s in ("lamps", "gate", "gate-down"))
    assert 2.99 < released - lamps < 3.2
    assert run.arrivals()[0].t - down >= 5
    minute = [pair for t, pair in lit if 10 <= t <= 70]
    assert all(left != right for left, right in minute)
    assert sum(now[0] and not before[0] for before, now in pairwise(minute)) == rate


def test_without_power_the_gate_drops():
    run = simulate(gated(), faults=[fault("power-cut", 2, 20)], duration=40)
    assert run.times("gate", True) == [2]
    assert run.value("gate-down", 20.1)
    assert not run.value("gate", 40)
    assert run.faults() == []


def test_a_gate_that_does_not_rise_is_an_alarm_and_keeps_its_lamps():
    faults = [fault("track-circuit", 1, 16, part="west"), fault("stuck-gate", 16)]
    run = simulate(gated(), faults=faults, duration=45)
    assert (run.value("warning", 45), run.value("lamps", 45), run.faults()) == (
        False,
        True,
        ["gate"],
    )


def test_a_predictor_can_drive_the_road_devices():
    run = simulate(crossing(west=2000, road_devices=True), [train(35, 2050)], duration=42)
    assert run.arrivals()[0].t - run.times("gate-down", True)[0] >= 5


def test_the_fallback_does_not_overrule_a_train_that_the_predictor_lost():
    site = crossing(west=2000, fallback=True)
    run = simulate(site, [train(35, 2050)], [fault("loss-of-shunt", 15)], duration=42)
    assert run.warning_s() >= 29
    assert run.times("fallback", True) == []


@pytest.mark.parametrize(
    ("site", "says"),
    [
        (gated(gate_time=25), "needs a warning of 34 s"),
        (gated(line_speed="60 mph"), "at least 2728 ft"),
        (gated(advance_preemption=5), "no DAX"),
        (gated(axle_counters=True), "needs the crossing role"),
        (crossing(role="cab"), "crossing, conventional"),
    ],
)
def test_unfit_settings_are_refused(site, says):
    with pytest.raises(InputError, match=says):
        scenario(site)
