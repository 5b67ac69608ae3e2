"""Detection points, sections and the vote, each on its own."""

from array import array

import pytest

from benchmarks.axle_counters import Tallies, passages
from crossbuck_fw.frame import WHEEL_CLOCK_MASK, Frame
from crossbuck_fw.logic.vote import Vote
from crossbuck_fw.sensing.wheels import (
    COVERED,
    DEFECT,
    DRIFT,
    LONG_PULSE,
    UNCOUNTED,
    DetectionPoint,
)
from crossbuck_fw.tracking.evaluator import fill_unknown
from crossbuck_fw.tracking.points import Point
from crossbuck_fw.tracking.sections import DISTURBED, FREE, OCCUPIED, End, Section
from crossbuck_fw.wiring import WHEEL_STEADY


def felt(levels, point=None, inputs=WHEEL_STEADY, start_us=0, apart_us=5000):
    """One frame with these changes: 1 is sensor A, 2 is B, and 3 is both."""
    point, frame = point or DetectionPoint(0, 120), Frame(0)
    frame.inputs, frame.wheels.count = inputs, len(levels)
    for k, level in enumerate(levels):
        frame.wheels.levels[k] = int(level)
        frame.wheels.times_us[k] = start_us + k * apart_us & WHEEL_CLOCK_MASK
    point.update(frame)
    return point


@pytest.mark.parametrize(
    ("levels", "count", "flags"),
    [
        ("1320", 1, 0),
        ("2310", 0xFFFF, 0),
        ("13131323232320", 1, 0),
        ("132310", 0, UNCOUNTED),
        ("101320", 1, UNCOUNTED),
        ("101320" * 6, 6, UNCOUNTED),
        ("132", 0, COVERED),
        ("1020", 0, UNCOUNTED | DEFECT),
        ("120", 0, UNCOUNTED | DEFECT),
        ("10" * 4, 0, UNCOUNTED),
        ("10" * 5, 0, UNCOUNTED | DEFECT),
    ],
)
def test_a_wheel_counts_only_once_it_has_passed_both_sensors(levels, count, flags):
    point = felt(levels)
    assert (point.count, point.flags) == (count, flags)


def test_a_wheel_that_stops_on_a_point_is_a_long_pulse_and_still_counts():
    point = felt("13")
    for _ in range(60):
        felt("", point)
    assert point.flags == COVERED | LONG_PULSE
    assert felt("20", point, start_us=6_000_000).count == 1


def test_drift_is_an_input_that_is_not_energised():
    assert felt("", inputs=0).flags == DRIFT


def test_speed_is_right_across_the_clocks_wrap():
    point = felt("1320", start_us=WHEEL_CLOCK_MASK - 7000)
    assert point.speed / 64 == pytest.approx(0.120 / 0.3048 / 0.005, rel=0.001)


class Track:
    """A section with two points at each end. Forwards enters by the first, and leaves by the rest."""

    def __init__(self, ends=2, start=0):
        self.points = [Point(str(k)) for k in range(2 * ends)]
        self.counts = [start] * len(self.points)
        pairs = [self.points[k : k + 2] for k in range(0, 2 * ends, 2)]
        self.section = Section([End(pair, -1 if k else 1, 2) for k, pair in enumerate(pairs)])
        assert self.run() == DISTURBED
        self.section.reset(0)
        assert self.run() == FREE

    def run(self, *steps, frames=1, flags=None, silent=(), boots=None):
        for k, step in enumerate(steps):
            self.counts[k] = self.counts[k] + step & 0xFFFF
        for _ in range(frames):
            for k, point in enumerate(self.points):
                if k in silent:
                    point.miss()
                else:
                    point.hear((boots or {}).get(k, 1), self.counts[k], 0, (flags or {}).get(k, 0))
            self.section.update()
        return self.section.state

    def selected(self):
        return [int(end.selected.point.name) for end in self.section.ends]


@pytest.mark.parametrize("start", [0, 0x7FFE, 0xFFFE])
def test_a_section_of_three_ends_balances_across_a_wrap(start):
    track = Track(3, start)
    assert track.run(8, 8) == OCCUPIED
    assert track.run(0, 0, 4, 4) == OCCUPIED
    assert track.run(0, 0, 0, 0, 4, 4) == FREE


def test_errors_weigh_8_3_2_1_for_30_seconds():
    for flag, weight in ((DEFECT, 8), (UNCOUNTED, 3), (DRIFT, 2), (LONG_PULSE, 1)):
        track = Track()
        track.run(flags={0: flag})
        track.run(frames=285)
        assert track.points[0].errors == weight
        track.run(frames=15)
        assert track.points[0].errors == 0


def test_each_position_takes_fewer_errors_unless_the_other_has_counted_more():
    track = Track()
    track.run(4, 3, flags={0: UNCOUNTED, 3: LONG_PULSE})
    assert track.selected() == [1, 2]
    track.run(2, 0)
    assert track.selected() == [0, 2]


def test_a_blind_point_is_not_picked_for_a_reverse_move():
    track = Track()
    assert track.run(0, 0, 0, -6) == OCCUPIED
    assert track.selected()[1] == 3
    assert track.run(-6, -6) == FREE


def test_a_blind_point_does_not_hide_a_railcar_whose_wheel_rocked_on_its_mate():
    track = Track()
    assert track.run(0, 2, flags={1: UNCOUNTED}) == OCCUPIED
    assert track.selected()[0] == 0
    assert track.run(frames=40) == DISTURBED


def test_a_noisy_exit_does_not_count_a_train_out_early():
    track = Track()
    track.run(8, 8)
    assert track.run(0, 0, 8, 4) == OCCUPIED
    assert track.run(frames=40) == DISTURBED


def test_a_section_that_went_below_zero_is_not_freed_by_the_next_train():
    track = Track()
    track.run(0, 0, 4, 4, frames=40)
    assert track.run(4, 4, frames=40) == DISTURBED


def test_silence_of_a_whole_position_is_disturbed_and_loses_no_count():
    track = Track()
    assert track.run(4, 4, silent=(0, 1)) == DISTURBED
    assert track.run() == OCCUPIED
    assert track.run(0, 0, 4, 4) == FREE


def test_a_point_that_was_silent_for_a_passage_does_not_count_it_late():
    track = Track()
    track.run(4, 4, silent=[0])
    assert track.run(0, 0, 4, 4, silent=[0]) == FREE
    assert track.run(frames=40) == FREE


def test_a_position_whose_points_both_restarted_stays_disturbed():
    assert Track().run(frames=400, boots={0: 2, 1: 2}) == DISTURBED


def test_no_occupied_section_reads_free_with_a_faulty_point_in_each_set():
    redundant, single = Tallies(), Tallies()
    passages(600, redundant, single)
    assert redundant.unsafe == 0
    assert single.unsafe > 0
    assert redundant.left_disturbed < single.left_disturbed


@pytest.mark.parametrize("odd", range(3))
@pytest.mark.parametrize("wrong", ["free", "silent"])
def test_one_wrong_or_silent_evaluator_is_outvoted_and_named(odd, wrong):
    truth = array("H", [OCCUPIED, FREE, OCCUPIED, 4, 0, 0, 8])
    verdicts = [array("H", [0] * 7 if k == odd else truth) for k in range(3)]
    if wrong == "silent":
        fill_unknown(verdicts[odd])
    vote = Vote(verdicts)
    for _ in range(40):
        vote.update()
        assert vote.verdict == truth
    assert vote.dissenting == 1 << odd


def test_with_one_evaluator_silent_the_warier_of_the_others_wins():
    verdicts = [array("H", [state, 0, 0, state, 0, 0, 0]) for state in (FREE, OCCUPIED, FREE)]
    fill_unknown(verdicts[2])
    vote = Vote(verdicts)
    vote.update()
    assert vote.verdict == verdicts[1]
