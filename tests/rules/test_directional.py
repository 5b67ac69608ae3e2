"""Two track circuits that overlap on the road. A story lists those that are occupied: W, E or both."""

from crossbuck_fw.logic.directional import DirectionalSticks
from crossbuck_fw.vital.chain import Chain
from crossbuck_fw.wiring import MAINTENANCE, TRACK_EAST, TRACK_WEST
from rules.stand_ins import frames_until, sealable, settings

TRACK_PICKUP, PICKUP, RELEASE = 2, 5, 12  # frames
WAYS = (("W", "E"), ("E", "W"))


class Crossing:
    def __init__(self, *story, booted=True):
        times = settings(island_pickup=0.2, pickup_delay=0.5, stick_release_time=1.2)
        self.rule, self.chain = sealable(DirectionalSticks(times)), Chain()
        self.sides = {"W": sealable(self.rule.west), "E": self.rule.east}
        assert not self.rule.timed_out
        for row in self.rule.rows():
            self.chain.add(1, row)
        for occupied in [""] * (PICKUP * booted) + [each for each in story for _ in range(2)]:
            self.clear(occupied)

    def clear(self, occupied):
        inputs = TRACK_WEST * ("W" not in occupied) | TRACK_EAST * ("E" not in occupied)
        self.rule.update(inputs | MAINTENANCE, self.chain.begin())
        reached = self.chain.finish()
        assert not self.chain.faults
        for side in self.sides.values():  # these two are for display, and pass no token
            assert side.entered.held == side.sets.held == 0
        sealable(self.rule)
        return reached

    def clears_in(self, occupied):
        return frames_until(lambda: self.clear(occupied), 2 * RELEASE)

    def sticks(self):
        return "".join(name for name, side in self.sides.items() if side.stick.granted)


def test_the_road_clears_at_boot_only_after_the_pickup_delay():
    assert Crossing(booted=False).clears_in("") == PICKUP - 1


def test_a_train_warns_until_its_tail_leaves_the_circuit_that_it_came_by():
    for near, far in WAYS:
        crossing = Crossing()
        for _ in range(2):
            assert not crossing.clear(near)
            assert crossing.sticks() == near
            assert not crossing.clear("WE")
            assert crossing.clears_in(far) == TRACK_PICKUP
            assert crossing.sticks() == near
            assert all(crossing.clear("") for _ in range(PICKUP))
            assert crossing.sticks() == ""


def test_a_train_that_vanishes_before_the_road_keeps_the_warning_for_the_pickup_delay():
    for near, _ in WAYS:
        assert Crossing(near).clears_in("") == PICKUP - 1


def test_so_does_one_that_follows_another_or_backs_or_was_found_at_boot():
    for near, far in WAYS:
        following, backing = Crossing(near, "WE", far, "WE", near), Crossing(near, "WE", near)
        for crossing in (following, backing, Crossing(near, booted=False), Crossing(near, "WE")):
            assert crossing.clears_in("") == PICKUP - 1


def test_a_train_that_was_never_on_both_circuits_has_not_crossed():
    for near, far in WAYS:
        assert Crossing(near, "").clears_in(far) is None
        crossing = Crossing(near)
        crossing.clear("")  # so that one picks up in the very frame that the other drops
        assert crossing.clears_in(far) is None


def test_a_train_with_no_known_direction_warns_until_both_circuits_are_clear():
    for near, far in WAYS:
        for crossing in (Crossing(near, "WE", booted=False), Crossing("WE")):
            assert crossing.sticks() == ""
            assert crossing.clears_in(far) is None


def test_a_train_that_backs_off_the_road_or_one_that_follows_keeps_the_warning():
    for near, far in WAYS:
        for crossing in (Crossing(near, "WE"), Crossing(near, "WE", far, "WE")):
            assert not crossing.clear(near) and not crossing.clear(near)
            assert crossing.sticks() == near
            assert crossing.clears_in(near) is None


def test_a_stick_that_nothing_changes_for_the_release_time_is_dropped_until_the_track_clears():
    for near, far in WAYS:
        crossing = Crossing(near, near, "WE", far)
        assert frames_until(lambda: not crossing.clear(far)) == RELEASE  # noqa: B023
        assert crossing.clears_in(far) is None
        assert crossing.rule.timed_out and crossing.sticks() == ""
        assert crossing.clears_in("") == TRACK_PICKUP
        assert not crossing.rule.timed_out


def test_a_track_with_no_stick_set_does_not_time_out():
    crossing = Crossing("WE")
    assert crossing.clears_in("WE") is None
    assert not crossing.rule.timed_out


def test_no_one_gate_stuck_open_clears_the_road_for_a_train_that_has_not_passed():
    for near, _ in WAYS:
        stories = [near], [near, "WE"], [near, "WE", near], ["WE", near]
        for crossing in [*(Crossing(*story) for story in stories), Crossing(near, booted=False)]:
            for row in crossing.rule.rows():
                assert sum(not permit.granted for permit in row) >= 2
