import hashlib
import json
from dataclasses import asdict, replace

import pytest
from distributed import LocalCluster

from crossbuck.campaign import runner, trial
from crossbuck.site.load import load_scenario
from support import run


def outcomes(folder):
    lines = (folder / "outcomes.jsonl").read_text().splitlines()[1:]
    return sorted(
        (line for line in lines if line.endswith("}")), key=lambda line: json.loads(line)["number"]
    )


def test_a_campaign_resumes_and_gives_the_same_outcomes_on_dask(crossbuck, tmp_path):
    local, remote = tmp_path / "local", tmp_path / "remote"
    crossbuck("campaign", local, "--moves", 2, "--jobs", 2)
    with (local / "outcomes.jsonl").open("a") as file:
        file.write('\n{"number": 2, "ki')  # as when it is stopped
    done = crossbuck("campaign", local, "--moves", 3, "--jobs", 1, "--plot", tmp_path / "times.png")
    assert "resuming, with 2 of 3" in done.stderr
    assert "1 of 1 trials done" in done.stderr
    assert (tmp_path / "times.png").exists()

    options = {
        "n_workers": 1,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with LocalCluster(**options) as cluster:
        again = crossbuck(
            "campaign", remote, "--moves", 3, "--scheduler", cluster.scheduler_address
        )
    assert (again.stdout, len(outcomes(remote))) == (done.stdout, 3)
    assert outcomes(remote) == outcomes(local)
    assert "another campaign's" in crossbuck("campaign", local, "--seed", 9, status=2).stderr


@pytest.mark.parametrize(("edition", "digest"), [(1, "99376c9cc04d22ff"), (2, "976a60b6ab1aaf25")])
def test_each_edition_of_the_envelope_draws_what_it_did_when_it_was_released(edition, digest):
    trials = [trial.draw(0, number, edition) for number in range(-2, 60)]
    assert hashlib.sha256(json.dumps(trials).encode()).hexdigest().startswith(digest)


def test_a_campaign_of_the_first_envelope_goes_on_with_it(crossbuck, tmp_path):
    stored = json.dumps(asdict(trial.Outcome(1, "steady", 60, 40, [30.5])))
    heading = '{"format": 1, "release": "0.1.0", "seed": 0}'
    (tmp_path / "outcomes.jsonl").write_text(f"{heading}\n{stored}")
    assert "narrower" in crossbuck("campaign", tmp_path, "--moves", 2, "--jobs", 1).stderr
    added, kept = outcomes(tmp_path)
    assert (json.loads(added)["kind"], kept) == ("slowing, broken rail", stored)


def test_a_failure_is_saved_as_a_scenario_that_reproduces_it(tmp_path):
    outcome = trial.run_trial(0, 1)
    runner.Ledger(tmp_path, 0).add(replace(outcome, activation_failures=1))
    again = run(load_scenario(tmp_path / "activation-failure-move-1.toml"))
    assert [arrival.warning_s for arrival in again.arrivals()] == outcome.warnings_s != []


def test_a_trial_counts_a_short_warning_and_a_needless_one(monkeypatch):
    from support import crossing, document, fault, train

    faults = [fault("hum", 2, 3, volts=9), fault("loss-of-shunt", 0, 60)]
    made = document(crossing(), [train(45, 4500)], faults, duration=75)
    monkeypatch.setattr(trial, "draw", lambda *_: ("made", made))
    outcome = trial.run_trial(0, 0)
    assert (outcome.activation_failures, outcome.false_activations) == (1, 1)
    assert outcome.closed_s == pytest.approx(
        10.1 + 13.3, abs=1
    )  # the hum and its pickup; the train
