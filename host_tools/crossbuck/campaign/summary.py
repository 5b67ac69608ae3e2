"""A campaign's outcomes, added up."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from crossbuck.campaign.trial import Outcome

HEADINGS = (
    "Kind",
    "Trials",
    "Least (s)",
    "5 % (s)",
    "Median (s)",
    "95 % (s)",
    "Activation failures",
    "False activations",
    "Road closed",
)


@dataclass
class Summary:
    outcomes: list[Outcome]

    @property
    def failures(self) -> int:
        return sum(outcome.activation_failures for outcome in self.outcomes)

    @property
    def false_activations(self) -> int:
        return sum(outcome.false_activations for outcome in self.outcomes)

    def warnings_s(self) -> list[float]:
        return [seconds for outcome in self.outcomes for seconds in outcome.warnings_s]

    def row(self, name: str) -> list[str]:
        warnings = self.warnings_s()
        times = (
            [f"{s:.1f}" for s in np.percentile(warnings, [0, 5, 50, 95])] if warnings else ["-"] * 4
        )
        closed = sum(outcome.closed_s for outcome in self.outcomes) / len(self.outcomes)
        counts = [str(self.failures), str(self.false_activations)]
        return [name, str(len(self.outcomes)), *times, *counts, f"{closed:.0f} s a trial"]


def rows(outcomes: Iterable[Outcome]) -> list[list[str]]:
    """By the train's move where nothing went wrong, by what went wrong, and then all the moves."""
    groups: dict[tuple[bool, str], list[Outcome]] = {}
    for outcome in outcomes:
        move, _, trouble = outcome.kind.partition(", ")
        groups.setdefault((bool(trouble), f"with {trouble}" if trouble else move), []).append(
            outcome
        )
    quiet = groups.pop((False, "no train"), [])
    table = [Summary(group).row(name) for (_, name), group in sorted(groups.items())]
    if groups:
        table.append(Summary([o for group in groups.values() for o in group]).row("all moves"))
    if quiet:
        days = sum(outcome.seconds for outcome in quiet) / 86400
        table.append(Summary(quiet).row(f"no train, {days:.3g} days"))
    return table
