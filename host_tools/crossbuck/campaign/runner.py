"""Runs a campaign's trials in parallel, keeping each outcome as it comes so that it can resume."""

import json
import multiprocessing
import os
import signal
from collections.abc import Iterator
from dataclasses import asdict
from functools import partial
from pathlib import Path

import tomli_w

from crossbuck.campaign.envelope import EDITION
from crossbuck.campaign.trial import Outcome, draw, run_trial
from crossbuck.errors import DeviceError, InputError
from crossbuck_fw import VERSION

_FORMAT = 1


class Ledger:
    """FOLDER/outcomes.jsonl: a heading, then one outcome a line. Failures are saved beside it."""

    def __init__(self, folder: Path, seed: int) -> None:
        self.folder, self._seed = folder, seed
        self._path = folder / "outcomes.jsonl"
        self.outcomes: dict[int, Outcome] = {}
        heading = {"format": _FORMAT, "release": VERSION, "seed": seed}
        editions = {json.dumps(heading): 1}
        editions |= {json.dumps(heading | {"envelope": n}): n for n in range(2, EDITION + 1)}
        folder.mkdir(parents=True, exist_ok=True)
        lines = self._path.read_text("utf-8", "replace").splitlines() if self._path.exists() else []
        if not lines:
            lines = [json.dumps(heading | {"envelope": EDITION})]
            self._path.write_text(lines[0])
        if lines[0] not in editions:
            raise InputError(
                f"{self._path}: is another campaign's ({lines[0][:80]}). Give this one its own folder."
            )
        self.edition = editions[lines[0]]  # of the envelope that its trials are drawn from
        for line in lines[1:]:
            try:
                outcome = Outcome(**json.loads(line))
            except (ValueError, TypeError):  # cut short when the last run was stopped
                continue
            self.outcomes[outcome.number] = outcome

    def add(self, outcome: Outcome) -> None:
        if outcome.activation_failures or outcome.false_activations:
            self._save_scenario(outcome)
        with self._path.open("a") as file:
            file.write("\n" + json.dumps(asdict(outcome)))
        self.outcomes[outcome.number] = outcome

    def _save_scenario(self, outcome: Outcome) -> None:
        what = "activation-failure" if outcome.activation_failures else "false-activation"
        name = f"move-{outcome.number}" if outcome.number >= 0 else f"quiet-{-outcome.number}"
        path = self.folder / f"{what}-{name}.toml"
        heading = f"# {outcome.kind}. To see it: crossbuck simulate {path.name} --feed phasors\n"
        _, document = draw(self._seed, outcome.number, self.edition)
        path.write_text(heading + tomli_w.dumps(document))


def on_processes(
    seed: int, numbers: list[int], jobs: int | None, edition: int = EDITION
) -> Iterator[Outcome]:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    context = multiprocessing.get_context("spawn")
    with context.Pool(jobs, signal.signal, (signal.SIGINT, signal.SIG_IGN)) as pool:
        yield from pool.imap_unordered(partial(run_trial, seed, edition=edition), numbers)


def on_dask(
    seed: int, numbers: list[int], scheduler: str, edition: int = EDITION
) -> Iterator[Outcome]:
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise InputError(
            "--scheduler needs Dask: install Crossbuck with its `dask` extra."
        ) from None
    try:
        client = Client(scheduler, timeout=10)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise DeviceError(f"{scheduler}: no Dask scheduler answered: {error}") from None
    with client:
        for _, outcome in as_completed(
            client.map(partial(run_trial, seed, edition=edition), numbers), with_results=True
        ):  # type: ignore[no-untyped-call]
            yield outcome
