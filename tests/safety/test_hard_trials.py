"""Trials of the campaign that only one rule gets right. An edition's trials never change."""

import pytest

from crossbuck.campaign.trial import run_trial

TRIALS = {
    "a growing bond hides a train whose warning has begun": 255,
    "a failing termination makes a standing train seem to creep away": 1008,
    "a train comes up behind salt that has only just appeared": 5305,
    "a departing train's shunt comes back by a small step": 1095,
    "a departing train chatters for longer than a false shunt may stand": 5079,
}


@pytest.mark.parametrize("name", TRIALS)
def test_the_warning_is_neither_short_nor_needless(name):
    outcome = run_trial(1, TRIALS[name], edition=2)
    assert (outcome.activation_failures, outcome.false_activations) == (0, 0)
    assert all(seconds >= 28 for seconds in outcome.warnings_s)
