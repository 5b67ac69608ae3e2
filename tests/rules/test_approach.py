from crossbuck_fw.faults import LOSS_OF_SHUNT
from crossbuck_fw.logic.approach import Approach
from rules.stand_ins import (
    TOKEN,
    Tracker,
    feet,
    frames_until,
    given,
    island,
    sealable,
    settings,
    train,
)

PICKUP = 20  # frames
EMPTY = Tracker()


class Road:
    def __init__(self, booted=True, **values):
        self.rule = sealable(Approach(settings(pickup_delay=2, **values), 30))
        if booted:
            assert self.clears_in(EMPTY) == PICKUP

    def clear(self, tracker, shunted=False, cautious=False):
        self.rule.update(tracker, island(shunted), cautious, TOKEN)
        return given(sealable(self.rule).clear)

    def clears_in(self, tracker):
        return frames_until(lambda: self.clear(tracker), 100)


def test_the_warning_at_boot_is_for_no_train_and_lasts_the_pickup_delay():
    road = Road(booted=False)
    assert not road.rule.due
    assert road.clears_in(EMPTY) == PICKUP
    assert all(road.clear(EMPTY) for _ in range(3))


def test_a_train_that_is_due_warns_at_once_and_one_that_is_not_does_not():
    road = Road()
    assert road.clear(Tracker(train(3041, 100)))
    assert not road.clear(Tracker(train(3040, 100)))
    assert road.rule.due


def test_a_train_that_stops_short_releases_the_road_after_the_pickup_delay():
    road = Road()
    road.clear(Tracker(train(1000, 50)))
    assert road.clears_in(Tracker(train(900))) == PICKUP


def test_a_doubt_starts_no_warning_but_holds_up_the_end_of_one():
    road, doubted = Road(positive_start=500), Tracker(doubted_at=feet(500))
    assert road.clear(doubted)
    road.clear(Tracker(train(1000, 50)))
    assert road.clears_in(doubted) is None
    assert road.clears_in(Tracker(doubted_at=feet(501))) == PICKUP


def test_a_reading_that_is_not_followed_warns_but_is_no_train():
    road = Road()
    assert not road.clear(Tracker(following=False))
    assert not road.rule.due
    assert road.clears_in(EMPTY) == PICKUP


def test_the_road_clears_as_soon_as_a_train_has_passed_but_only_once():
    road = Road()
    assert not road.clear(EMPTY, shunted=True)
    assert road.rule.due
    assert road.clear(Tracker(train(20, -50)))
    road.clear(Tracker(following=False))
    assert road.clears_in(EMPTY) == PICKUP


def test_inbound_motion_or_a_fault_after_the_island_brings_back_the_pickup_delay():
    for after in (Tracker(train(5000, 1)), Tracker(faults=LOSS_OF_SHUNT)):
        road = Road()
        road.clear(EMPTY, shunted=True)
        assert road.clears_in(after) == PICKUP


def test_in_the_cautious_mode_any_inbound_motion_warns_and_nothing_else_does():
    road = Road()
    assert road.clear(Tracker(train(3000)), cautious=True)
    assert road.clear(Tracker(train(3000, -1)), cautious=True)
    assert not road.clear(Tracker(train(3000, 1)), cautious=True)


def test_a_train_standing_within_the_minimum_distance_warns_for_ever():
    road = Road(minimum_distance=98, positive_start=500, positive_start_time=1)
    assert road.clears_in(Tracker(train(98))) is None
    assert Road(minimum_distance=98).clear(Tracker(train(99)))
    assert not Road(minimum_distance=98).clear(Tracker(train(98)))


def test_positive_start_with_no_time_holds_for_ever():
    road = Road(positive_start=500)
    assert road.clear(Tracker(train(501)))
    assert road.clears_in(Tracker(train(500))) is None


def test_positive_start_times_out_and_begins_again_when_the_train_moves():
    for seconds in (3, 0.1):
        road = Road(positive_start=500, positive_start_time=seconds)
        for _ in range(2):
            assert not road.clear(Tracker(train(500, 1)))
            assert road.clears_in(Tracker(train(500))) == seconds * 10 + PICKUP


def test_a_train_found_standing_at_boot_gets_the_whole_positive_start_time():
    road = Road(booted=False, positive_start=500, positive_start_time=3)
    assert road.clears_in(Tracker(train(500))) == 30 + PICKUP


def test_a_train_that_has_passed_may_stand_inside_the_positive_start_until_it_backs():
    road = Road(positive_start=500)
    road.clear(EMPTY, shunted=True)
    assert road.clear(Tracker(train(300)))
    assert road.clear(Tracker(train(300)))
    assert not road.clear(Tracker(train(300, 1)))


def test_positive_start_allows_for_a_spread_shunt_and_the_minimum_distance_does_not():
    assert Road(positive_start=500).clear(Tracker(train(541), spread_ft=40))
    assert not Road(positive_start=500).clear(Tracker(train(540), spread_ft=40))
    for start in (0, 98):
        road = Road(minimum_distance=98, positive_start=start)
        assert road.clear(Tracker(train(99), spread_ft=40))
