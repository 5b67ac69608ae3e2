"""The distribution of a campaign's warning times."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from crossbuck.campaign.summary import Summary
from crossbuck.reports.figure import ESTIMATE, WARNING, save
from crossbuck_fw.logic.caution import LEAST_WARNING_S

_LONGEST_S = 90


def plot_campaign(path: Path, summary: Summary) -> None:
    figure = Figure(figsize=(9, 4), layout="constrained")
    axes, warnings = figure.subplots(), summary.warnings_s()
    axes.hist(
        np.minimum(warnings, _LONGEST_S), range(_LONGEST_S + 2), color=ESTIMATE, log=bool(warnings)
    )
    axes.yaxis.set_major_formatter("{x:g}")  # the usual one needs mathtext, which is off
    axes.tick_params(which="minor", labelleft=False)
    axes.axvline(LEAST_WARNING_S, color=WARNING, ls="--", lw=1)
    axes.set(xlabel=f"Warning time (s); the last bar is {_LONGEST_S} s and over", ylabel="Trains")
    title = f"{len(warnings)} trains: {summary.failures} activation failures, "
    title += f"{summary.false_activations} false activations"
    axes.set_title(title, loc="left", weight="bold")
    save(figure, path)
