"""Each recorded train's warning time, with the short ones flagged."""

from datetime import datetime
from pathlib import Path

import numpy as np
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from crossbuck.device.history import Row
from crossbuck.reports.figure import ESTIMATE, MUTED, TRUE, WARNING, save
from crossbuck_fw.logic.caution import LEAST_WARNING_S

_MOST_LABELS = 12


def plot_history(path: Path, crossing: str, set_s: float, moves: list[Row]) -> None:
    figure = Figure(figsize=(9, 4.2), layout="constrained")
    axes = figure.subplots()
    times = [move["time"] for move in moves if isinstance(move["time"], datetime)]
    if len(times) == len(moves) > 1:
        x = np.array([time.replace(tzinfo=None) for time in times], "datetime64[s]")
        locator = AutoDateLocator()  # type: ignore[no-untyped-call]
        axes.xaxis.set_major_locator(locator)
        axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
        axes.set_xlabel("Time (UTC)")
    else:
        x = np.arange(1, len(moves) + 1)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.set_xlabel("Train move, oldest first")

    top = 2.5 * set_s  # a train that stood in the approach would flatten all the others
    seconds = np.array([move["warning_s"] for move in moves], float)
    short, long = seconds < LEAST_WARNING_S, seconds > top
    tests = np.array([move["source"] != "track" for move in moves], bool)
    for chosen, label, marker, colour in (
        (~short & ~long & ~tests, "train", "o", ESTIMATE),
        (short & ~tests, f"under {LEAST_WARNING_S} s", "v", WARNING),
        (long & ~tests, f"over {top:g} s", "^", ESTIMATE),
        (tests & ~short, "rig or maintenance", "x", MUTED),
        (tests & short, "rig or maintenance, short", "x", WARNING),
    ):
        if chosen.any():
            heights = np.minimum(seconds[chosen], top)
            axes.plot(x[chosen], heights, marker, color=colour, ms=5, label=label, clip_on=False)
    for k in np.flatnonzero(short)[-_MOST_LABELS:]:
        place = (x[k], seconds[k])
        axes.annotate(f"{seconds[k]:g} s", place, (5, 3), textcoords="offset points", color=WARNING)
    axes.axhline(set_s, color=TRUE, lw=0.8, label=f"set: {set_s:g} s")
    axes.axhspan(0, LEAST_WARNING_S, color=WARNING, alpha=0.07, lw=0)
    axes.set_ylim(0, min(top, 1.15 * seconds.max(initial=set_s)))
    axes.set_ylabel("Warning time (s)")
    axes.set_title(f"{crossing}: {short.sum()} of {len(moves)} warnings were short", loc="left")
    figure.legend(loc="outside lower center", ncols=6)
    save(figure, path)
