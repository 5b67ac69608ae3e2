"""Limits are worked from s = vt + at²/2, and probed one unit of distance either side."""

import pytest

from crossbuck_fw.logic.prediction import NEVER, PREDICTIONS, Due, frames_to_arrival
from rules.stand_ins import Tracker, Whole, feet, sealable, settings, train


def reaches(name, ft, ft_s, ft_s2=0, seconds=30):
    """Is `ft` the very furthest that a train can be, and still be due?"""
    motion = feet(ft_s), feet(ft_s2), Whole(seconds * 10)
    test = PREDICTIONS[name]
    return test(feet(ft), *motion) and not test(feet(ft) + 1, *motion)


def test_a_steady_train_is_due_at_its_speed_times_the_warning_time():
    for name in ("zero-crossing", "second-order", "combined"):
        assert reaches(name, 88 * 30, 88)
        assert reaches(name, 30 / 64, 1 / 64)  # the slowest that can be told from standing


def test_arrival_time_counts_whole_frames():
    test = PREDICTIONS["arrival-time"]
    assert test(feet(3010) - 1, feet(100), 0, 300)
    assert not test(feet(3010), feet(100), 0, 300)
    assert frames_to_arrival(Whole(30), Whole(1)) == 300
    assert frames_to_arrival(feet(12000), feet(1)) == NEVER


@pytest.mark.parametrize("name", PREDICTIONS)
def test_no_standing_or_leaving_train_is_predicted(name):
    for speed in (0, -1, feet(-88)):
        assert not PREDICTIONS[name](0, speed, feet(3), 300)


def test_an_accelerating_train_is_due_further_out():
    assert reaches("second-order", 40 * 30 + 2 * 30**2 / 2, 40, 2)
    assert reaches("combined", 40 * 30 + 2 * 30**2 / 2, 40, 2)
    assert reaches("zero-crossing", 40 * 30, 40, 2)


def test_only_second_order_gives_credit_for_braking_and_never_past_the_stop():
    assert reaches("combined", 88 * 30, 88, -2)
    assert reaches("second-order", 88 * 30 - 2 * 30**2 / 2, 88, -2)
    assert reaches("second-order", 40**2 / (2 * 2), 40, -2)  # it stops in 20 s


def due(**values):
    return sealable(Due(settings(**values), 30, 0))


def test_the_warning_starts_four_tenths_of_a_second_early():
    assert due().update(Tracker(train(3040, 100)))
    assert not due().update(Tracker(train(3041, 100)))


def test_a_warning_that_has_begun_holds_until_the_train_is_half_as_far_again():
    rule = due()
    rule._frames = Whole(rule._frames)
    trains = [train(ft, 100) for ft in (3040, 4560, 4561, 4560)]
    assert [rule.update(Tracker(each)) for each in trains] == [True, True, False, False]
    sealable(rule)


def test_a_spread_shunt_is_taken_as_nearer_and_a_place_beyond_as_further():
    for ft, expected in ((3040 + 200 - 1000, True), (3041 + 200 - 1000, False)):
        rule = Due(settings(), 30, 1000)
        assert rule.update(Tracker(train(ft, 100), spread_ft=200)) == expected


def test_a_train_that_may_already_be_there_is_due_even_as_it_stops():
    assert due(prediction="second-order").update(Tracker(train(50, 0.1, -3), spread_ft=60))


def test_a_standing_train_is_due_only_within_a_distance_that_has_been_set():
    rule = due()
    assert not rule.update(Tracker(train(0)))
    rule.within = feet(98)
    assert not rule.update(Tracker(train(99), spread_ft=40))
    assert not rule.update(Tracker(train(98 + 1 / 64)))
    assert rule.update(Tracker(train(98)))


def test_the_setting_chooses_the_prediction():
    gaining = Tracker(train(2000, 40, 2))
    assert due(prediction="combined").update(gaining)
    assert not due(prediction="zero-crossing").update(gaining)
