"""Exhaustive searches of the pair's real state machines. `make bench` runs the larger ones."""

import pytest

from benchmarks import pair_moves, pair_timers
from benchmarks.pair_model import FORMS, Seen, booted, step
from benchmarks.pair_moves import LINES, story, withheld
from crossbuck_fw.logic import evidence
from crossbuck_fw.logic.sight import QUIET, SILENT, TRAIN


@pytest.mark.parametrize("form", FORMS)
def test_no_stick_outlives_its_release_time_on_a_quiet_track(form):
    assert 0 < pair_timers.longest_life(form) < pair_timers.RELEASE_FRAMES
    frames, searched = pair_timers.time_to_rest(form)
    assert frames < 2 * pair_timers.RELEASE_FRAMES  # one's stick, then the other's that it set
    assert searched > 10_000


@pytest.mark.parametrize("form", FORMS)
def test_silence_never_sets_a_stick(form):
    sights = [seen for seen in pair_timers.every_sight() if not seen.island]
    for end in pair_timers.reachable(form, False):
        if not end.stick.is_held():
            assert not any(step(end, seen, end.lost).stick.is_set for seen in sights)


def test_only_a_live_code_from_the_switch_holds_a_stick_past_its_timers():
    end, history = booted("vital-io", 2, 3), []
    for code in [TRAIN] * 9 + [SILENT] * 3:
        end = step(end, Seen(vacant=True), (QUIET, 0), code)
        history.append(end.stick.is_set)
    assert history == [True] * 11 + [False]


@pytest.mark.parametrize("line", LINES)
@pytest.mark.parametrize("form", FORMS)
def test_one_train_never_loses_its_dax_however_it_moves_and_whatever_fails(form, line):
    examples, searched = withheld(form, LINES[line], trains=1, faults=True)
    assert {kind: story(states) for kind, states in examples.items()} == {}
    assert searched > 1000


def test_the_search_finds_a_lost_dax_when_the_stick_alone_decides(monkeypatch):
    update = evidence.Evidence.update

    def credulous(self, sight, stick):
        update(self, sight, stick)
        self.suppresses = stick.is_set

    monkeypatch.setattr(evidence.Evidence, "update", credulous)
    pair_moves.forget()
    try:
        assert withheld("vital-io", LINES["overlapping"], trains=1, faults=False)[0]
    finally:
        pair_moves.forget()


def test_two_trains_lose_a_dax_only_when_one_was_announced_towards_the_other():
    examples, _ = withheld("pso", LINES["overlapping"], trains=2, faults=False)
    assert examples
    assert all(pair_moves.is_a_meet(states, LINES["overlapping"]) for states in examples.values())
