"""An approach of 3000 ft, with a point at each end and another 1000 ft out."""

from array import array
from types import SimpleNamespace as Has

from crossbuck_fw.logic.counted import CountedApproach, CountedDue, Position
from crossbuck_fw.logic.vote import Vote
from rules.stand_ins import TOKEN, Tracker, feet, frames_until, given, sealable, train

RECENT, PICKUP = 30, 20  # frames


def point(step=0, doubted=False, ft_s=0):
    return Has(step=step, doubted=doubted, speed=feet(ft_s))


def test_a_position_keeps_the_speed_of_its_last_trusted_axle_and_is_recent_for_three_seconds():
    points = [point(ft_s=1), point(1, ft_s=2), point(1, doubted=True, ft_s=3)]
    position = sealable(Position(points, 3000))
    assert (position.speed, position.recent, position.distance) == (0, 0, feet(3000))
    position.update()
    points[1].step = 0
    assert frames_until(lambda: position.update() or not position.recent) == RECENT
    position.update()
    assert (position.speed, position.recent) == (feet(2), 0)


class Section:
    def __init__(self, gain=0):
        self._points = {ft: point() for ft in (0, 3000, 1000)}
        inner, *entries = [Position([each], ft) for ft, each in self._points.items()]
        self.rule = sealable(CountedApproach(inner, entries, feet(gain)))
        self.inbound = self.leaving = 0

    def frame(self, inbound=0, leaving=0, at=(), ft_s=100, seen=None, ez=500):
        """The changes in the two counts, and the places at which an axle passed."""
        for ft, each in self._points.items():
            each.step, each.speed = ft in at, feet(ft_s)
        self.inbound, self.leaving = self.inbound + inbound, self.leaving + leaving
        self.rule.update(self.inbound, self.leaving, Tracker(seen, ez=lambda: ez), bool(seen))
        if inbound:
            for each in (*self.rule.trains, self.rule.passed):
                sealable(sealable(each).motion)
        return sealable(self.rule)

    def wait(self, frames, **how):
        for _ in range(frames):
            self.frame(**how)
        return self

    def enter(self, *trains):
        """Trains of so many axles, 300 ft apart."""
        for axles in trains:
            self.frame(axles, at=[3000])
            self.wait(RECENT)
        return self

    def axles(self):
        return [each.axles for each in self.rule.trains[: self.rule.count]]

    def overdue_in(self, **how):
        return frames_until(lambda: self.frame(**how).overdue, 300)


def test_an_empty_section_has_no_train_and_nothing_overdue():
    section = Section()
    rule = section.rule
    for _ in range(2):
        assert (rule.count, rule.overdue, rule.stopping_frames) == (0, False, 0)
        assert not rule.on_the_road()
        section.frame()


def test_a_train_is_reckoned_from_the_nearest_point_that_has_just_counted():
    for at, ft in (([3000], 3000), ([1000], 1000), ([3000, 1000], 1000)):
        section = Section(gain=1)
        motion = section.frame(1, at=at).trains[0].motion
        assert motion.known and motion.acceleration == feet(1)
        assert feet(ft - 60) < motion.distance < feet(ft)  # allowing for the report's delay
        before, speed = motion.distance, motion.speed
        section.frame()
        assert before - motion.distance == speed // 10


def test_an_axle_that_no_point_has_timed_may_be_anywhere():
    motion = Section().frame(1).trains[0].motion
    assert (motion.known, motion.distance, motion.speed) == (False, 0, 0)
    section = Section()
    section.frame(1, at=[3000], ft_s=10)
    assert not section.wait(RECENT).frame(1).trains[0].motion.known


def test_axles_close_together_are_one_train_and_show_whether_it_is_gaining():
    section = Section()
    section.frame(2, at=[3000], ft_s=50)
    motion = section.frame(3, at=[3000], ft_s=60).trains[0].motion
    assert section.axles() == [5]
    assert motion.known and motion.speed >= feet(60)


def test_a_gap_begins_another_train_and_a_fourth_makes_the_third_unknown():
    section = Section().enter(1, 2, 3)
    assert section.axles() == [1, 2, 3]
    assert [each.motion.known for each in section.enter(4).rule.trains] == [True, True, False]
    assert section.axles() == [1, 2, 7]


def test_axles_are_added_to_the_last_train():
    section = Section().enter(1)
    section.frame(2, at=[3000])
    section.frame(1, at=[3000])
    assert section.axles() == [1, 3]


def test_axles_reach_the_island_from_the_nearest_train_and_back_out_from_the_furthest():
    assert not Section().enter(2).frame(-1).on_the_road()
    section = Section().enter(2, 3, 4)
    assert not section.frame(-5).on_the_road()
    assert section.axles() == [2, 2]
    section = Section().enter(2, 3, 4)
    assert section.frame(-1, at=[0]).on_the_road()
    assert not section.frame(-1, at=[0]).on_the_road()
    assert section.axles() == [3, 4]
    assert section.frame(-6, at=[0]).on_the_road()
    assert not section.frame(-1, at=[0]).on_the_road()
    assert section.enter(5).axles() == [5]


def test_the_predictor_watches_the_nearest_train_where_the_axles_say_it_is():
    section = Section().enter(2)
    assert not section.frame(seen=train(1000, 100)).trains[0].watching
    assert section.frame(seen=train(2640, 100)).trains[0].watching
    assert section.frame(1, seen=train(2630, 100)).trains[0].motion.known


def test_a_train_is_reckoned_past_the_island_only_if_the_predictor_had_lost_it():
    for unseen, reckoned in ((20, False), (21, True)):
        section = Section(gain=1).enter(2)
        section.frame(seen=train(2640, 100))
        passed = section.wait(unseen).frame(-1, at=[0], ft_s=80).passed.motion
        assert passed.known == reckoned
        assert (passed.speed // feet(1), passed.acceleration) == (80, feet(1))
        assert passed.distance == -passed.speed // 2 + passed.speed % 2  # half a second's report


def test_a_train_that_crawls_on_to_the_island_cannot_be_reckoned_past_it():
    assert not Section().enter(2).frame(-1, at=[0], ft_s=0.5).passed.motion.known


def test_it_is_reckoned_from_its_first_axle_for_20000_ft():
    section = Section().enter(2)
    passed = section.frame(-1, at=[0]).passed.motion
    passed.distance = -feet(20_000) + 2 * (passed.speed // 10) + 1
    assert section.frame(-1, at=[0]).passed.motion.known
    passed.set(-feet(20_000) + 11, 100, 0)
    assert section.frame().passed.motion.known
    passed.set(-feet(20_000) + 10, 100, 0)
    assert not section.frame().passed.motion.known


def test_a_leaving_train_cannot_turn_back_until_it_could_have_stopped_at_4_ft_s2():
    section = Section()
    assert section.frame(leaving=2, at=[0], ft_s=8).stopping_frames == 20
    assert section.frame(leaving=-1).stopping_frames == 19
    assert section.wait(25).rule.stopping_frames == 0


def test_unseen_axles_are_overdue_20_s_after_they_would_have_left_at_half_speed():
    section = Section()
    section.frame(leaving=2, at=[0], ft_s=1000)
    assert section.overdue_in() == 60 + 200
    assert section.frame().overdue
    assert not section.frame(seen=train(1000)).overdue
    assert not section.frame(leaving=-1).overdue
    assert section.overdue_in() == 60 + 200
    section.frame(leaving=-1)
    assert section.overdue_in() is None


def test_a_leaving_train_that_was_not_timed_is_given_an_hour():
    section = Section()
    assert section.frame(leaving=1)._leaving_frames == 36_000 + 200


def test_a_train_last_seen_beyond_ez_80_is_not_overdue_until_more_axles_follow():
    for ez, overdue_in in ((800, 259), (801, None)):
        section = Section()
        section.frame(leaving=2, at=[0], ft_s=1000)
        section.frame(seen=train(2400, -10), ez=ez)
        assert section.overdue_in(ez=0) == overdue_in
    section.frame(leaving=-1)
    assert section.overdue_in() is None
    section.frame(leaving=1)
    assert section.overdue_in(ez=900) == 260


def counted(nearest=None, passed=None, overdue=False, watching=False, arrived=False):
    """A section as the road's rule sees it."""
    trains = [Has(motion=nearest, watching=watching, arrived=arrived)]
    gone = Has(motion=passed or Tracker().train(), arrived=False)
    return Has(count=int(bool(nearest)), trains=trains, passed=gone, overdue=overdue)


class Place:
    def __init__(self, beyond=0):
        self._sections = []
        self._rule = sealable(CountedDue(2, self._sections, 30, beyond))

    def clear(self, *sections, sound=True, cautious=False):
        self._sections[:] = [*sections, counted()]
        self._rule.update(sound, cautious, TOKEN)
        return given(sealable(self._rule).clear)


def test_a_disturbed_section_or_an_overdue_train_warns():
    assert Place().clear()
    assert not Place().clear(sound=False)
    assert not Place().clear(counted(overdue=True))


def test_an_unwatched_train_warns_two_frames_before_it_is_due():
    for beyond in (0, 1000):
        assert Place(beyond).clear(counted(train(3021 - beyond, 100)))
        assert not Place(beyond).clear(counted(train(3020 - beyond, 100)))
    assert not Place().clear(counted(train(3400, 100, 1)))
    assert not Place().clear(counted(train(3020, 100)), counted(train(9000, 100)))


def test_a_watched_train_is_left_to_the_predictor_and_caution_warns_for_any_other():
    assert Place().clear(counted(train(100, 100), watching=True), cautious=True)
    assert not Place().clear(counted(train(9000, 100)), cautious=True)


def test_a_train_that_may_be_anywhere_or_is_on_the_road_warns():
    lost = train(9000, 1)
    lost.known = False
    assert not Place().clear(counted(lost))
    assert not Place().clear(counted(train(9000, 1), arrived=True))
    assert Place(5000).clear(counted(train(0, 1), arrived=True))


def test_a_train_that_has_passed_warns_the_place_beyond_until_it_gets_there():
    for ft, clear in ((-1979, True), (-1980, False), (-4999, False), (-5000, True)):
        assert Place(5000).clear(counted(passed=train(ft, 100))) == clear
    assert Place().clear(counted(passed=train(10, 100)))
    assert not Place(5000).clear(counted(passed=train(0, 1), overdue=True))


def test_the_warning_outlasts_a_handover_by_the_pickup_delay_but_not_a_train_that_has_gone():
    watched = counted(train(100, 100), watching=True)
    for beyond, then, frames in ((0, watched, PICKUP), (0, counted(), 1), (9, counted(), PICKUP)):
        place = Place(beyond)
        place.clear(counted(overdue=True))
        assert frames_until(lambda: place.clear(then)) == frames  # noqa: B023
        assert place.clear(then)


def voters(*verdicts):
    arrays = [array("H", verdict) for verdict in verdicts]
    return sealable(Vote(arrays)), arrays


def dissent_in(vote, most=60):
    return frames_until(lambda: vote.update() or sealable(vote).dissenting, most)


def test_the_vote_takes_the_middle_of_each_three_values():
    vote, _ = voters([1, 1, 2, 2, 3, 3, 5], [2, 3, 1, 3, 1, 2, 5], [3, 2, 3, 1, 2, 1, 0])
    assert vote.dissenting == 0
    vote.update()
    assert list(vote.verdict) == [2] * 6 + [5]


def test_an_evaluator_that_differs_for_four_seconds_on_end_is_named():
    truth = [1] * 7
    for odd in range(3):
        vote, verdicts = voters(truth, truth, truth)
        for _ in range(2):
            verdicts[odd][2] = 2
            assert dissent_in(vote) == 40
            assert dissent_in(vote) == 1
            assert vote.dissenting == 1 << odd
            verdicts[odd][2] = 1
            assert dissent_in(vote, 1) is None
    vote, _ = voters([0] * 7, truth, [2] * 7)
    assert dissent_in(vote) and vote.dissenting == 0b101


def test_counts_may_lag_but_must_agree_on_whether_there_are_any():
    for own, others, named in ((4, 8, False), (0, 8, True), (4, 0, True)):
        vote, _ = voters(*([1, 1, 1, count, 0, 0, 0] for count in (own, others, others)))
        assert bool(dissent_in(vote)) == named
