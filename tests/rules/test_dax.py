"""The other crossing is 5000 ft on, and wants 30 s. Its own approach is enough up to 50 ft/s."""

from types import SimpleNamespace

from crossbuck_fw.link.link import EAST_PORT, WEST_PORT
from crossbuck_fw.link.packet import BIDAX_QUIET, DAX_CLEAR
from crossbuck_fw.logic.dax import Dax
from crossbuck_fw.logic.uax import Uax
from crossbuck_fw.wiring import MAINTENANCE, UAX_EAST, UAX_WEST
from rules.stand_ins import (
    TOKEN,
    Link,
    Tracker,
    Whole,
    feet,
    frames_until,
    given,
    sealable,
    settings,
    train,
)

PICKUP = 20  # frames
EMPTY, LEAVING = Tracker(), Tracker(train(500, -100))
DUE = Tracker(train(200 * 30.4 - 5000, 200))
NO_PASSAGE = dict.fromkeys(("began", "active", "blind", "unexplained", "head", "tail", "speed"), 0)


class Downstream:
    def __init__(self, offset=5000, booted=True):
        there = SimpleNamespace(name="mill", offset=offset, warning_time=30, approach=50 * 35)
        self._passage = SimpleNamespace()
        self.rule = sealable(Dax(settings(pickup_delay=2, island=120), there, self._passage))
        self.rule._frames = Whole(self.rule._frames)
        if booted:
            assert frames_until(self.clear) == PICKUP

    def clear(self, tracker=EMPTY, suppressed=False, that_side=False, **passage):
        vars(self._passage).update(NO_PASSAGE | passage)
        self.rule.update(tracker, suppressed, that_side, TOKEN)
        return given(sealable(self.rule).clear)

    def beyond(self, head_ft, ft_s, tail_ft=0, tracker=LEAVING, **more):
        passage = {"head": feet(head_ft), "tail": feet(tail_ft), "speed": feet(ft_s)}
        return self.clear(tracker, active=True, **passage, **more)

    def passed_by_a_slow_train(self, **how):
        assert self.beyond(0, 10, began=True, blind=True, **how)
        return self


def test_a_dax_looks_the_way_of_its_offset_and_as_far():
    for offset in (5000, -5000):
        dax = Downstream(offset)
        assert (dax.rule.name, dax.rule.eastward) == ("mill", offset > 0)
        assert dax.clear(Tracker(train(200 * 30.4 - 5000 + 1, 200)))
        assert not dax.clear(DUE)
        assert frames_until(dax.clear) == PICKUP
    assert Downstream(1).rule.eastward


def test_a_train_that_is_coming_from_that_crossing_does_not_dax_it():
    dax = Downstream()
    assert dax.clear(DUE, suppressed=True)
    dax.passed_by_a_slow_train(suppressed=True)
    assert dax.beyond(4000, 100)


def test_the_reading_is_not_predicted_from_while_a_train_covers_the_wires():
    assert Downstream().clear(DUE, blind=True)


def test_a_stranger_or_a_reading_that_is_not_followed_warns():
    assert not Downstream().clear(unexplained=1)
    assert not Downstream().clear(Tracker(following=False))


def test_a_passage_already_under_way_at_boot_is_not_taken_as_heading_there():
    dax = Downstream(booted=False)
    assert frames_until(lambda: dax.beyond(4000, 100)) == PICKUP


def test_a_train_past_the_island_is_reckoned_on_until_it_is_due():
    dax = Downstream().passed_by_a_slow_train()
    assert dax.beyond(5000 - 3010, 100)
    assert not dax.beyond(5000 - 3000, 100)
    assert frames_until(lambda: dax.beyond(5000 - 3010, 100), 400) is None


def test_reckoning_is_discounted_by_a_sixteenth_where_the_others_approach_is_enough():
    dax = Downstream().passed_by_a_slow_train()
    assert dax.beyond(3728, 50)  # taken as 3495 ft, with 30.1 s to go
    assert not dax.beyond(3729, 50)
    assert not Downstream().passed_by_a_slow_train().beyond(3500, 50 + 1 / 64)


def test_the_slowest_train_is_due_in_the_end_and_a_standing_one_never():
    dax = Downstream().passed_by_a_slow_train()
    assert dax.beyond(5400, 0)
    assert not dax.beyond(5400, 1 / 64)


def test_a_dax_that_has_begun_holds_over_the_island_however_slow_the_reckoning():
    dax = Downstream()
    dax.clear(DUE)
    dax.beyond(0, 5, began=True, blind=True)
    assert frames_until(lambda: dax.beyond(0, 5, blind=True), 2 * PICKUP) is None
    assert frames_until(lambda: dax.beyond(0, 5)) == PICKUP


def test_a_dax_that_has_begun_holds_until_the_train_is_half_as_far_again():
    for head_ft, clears_in in ((5000 - 4500, None), (5000 - 4510, PICKUP)):
        dax = Downstream()
        dax.clear(DUE)
        dax.beyond(0, 100, began=True, blind=True)
        assert frames_until(lambda: dax.beyond(head_ft, 100), 2 * PICKUP) == clears_in  # noqa: B023


def test_a_train_that_seems_to_stop_keeps_its_dax_until_it_was_due():
    for seconds in (30, 5):
        dax = Downstream().passed_by_a_slow_train()
        dax.beyond(5000 - 100 * seconds, 100)
        dax.beyond(4900, 100)  # a later, sooner estimate does not shorten it
        assert 1 + frames_until(dax.clear) == seconds * 10


def test_the_dax_ends_when_the_tail_reaches_the_other_island():
    dax = Downstream().passed_by_a_slow_train()
    assert not dax.beyond(4000, 100, tail_ft=5000 - 121)
    assert dax.beyond(5500, 100, tail_ft=5000 - 120)
    assert dax.beyond(5500, 100, tail_ft=0)


def test_the_end_of_a_passage_forgets_its_train():
    dax = Downstream().passed_by_a_slow_train()
    assert dax.clear()
    assert dax.beyond(4000, 100)


def test_a_train_that_turns_back_on_the_island_gets_its_dax():
    dax = Downstream().passed_by_a_slow_train(suppressed=True)
    assert dax.beyond(4000, 100, tracker=EMPTY, that_side=True)
    assert not dax.beyond(4000, 100, that_side=True)


def permitted(rule, inputs):
    rule.update(inputs, TOKEN)
    return given(sealable(rule).clear)


def test_uax_needs_every_input_that_is_in_use_and_no_other():
    assert permitted(Uax(settings(), None), 0)
    assert not Uax(settings(), Link()).in_use()
    assert Uax(settings(uax_west=True), None).in_use()
    assert Uax(settings(uax_east_from=(3,)), Link()).in_use()
    both, west = (
        Uax(settings(uax_west=True, uax_east=True), None),
        Uax(settings(uax_west=True), None),
    )
    for inputs in (0, UAX_WEST, UAX_EAST, UAX_WEST | UAX_EAST, UAX_WEST | MAINTENANCE):
        assert permitted(both, inputs) == (inputs == UAX_WEST | UAX_EAST)
        assert permitted(west, inputs) == bool(inputs & UAX_WEST)


def test_uax_needs_the_permission_of_every_unit_on_the_link():
    link = Link()
    rule = Uax(settings(uax_west_from=(1, 2), uax_east_from=(3,), uax_west=True), link)
    assert set(link.peers) == {(1, WEST_PORT), (2, WEST_PORT), (3, EAST_PORT)}
    for withholding in [*link.peers.values(), None]:
        for peer in link.peers.values():
            peer.heard[0] = BIDAX_QUIET if peer is withholding else DAX_CLEAR
        assert permitted(rule, UAX_WEST) == (withholding is None)
    assert not permitted(rule, 0)
