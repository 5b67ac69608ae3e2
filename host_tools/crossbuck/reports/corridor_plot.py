"""A corridor as a time-distance diagram, with each crossing's warning, DAX and stick."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import offset_copy

from crossbuck.reports.figure import MUTED, TRUE, WARNING, colour, save, spans
from crossbuck.rig.records import Record
from crossbuck.site.scenario import Scenario

# Each signal's bar: how many points above the crossing's line it lies, and how thick it is.
_BARS = {"warning": (0, 6), "island": (0, 2), "dax": (6, 3), "stick": (-6, 3), "fault": (-10, 3)}


def plot_corridor(path: Path, scenario: Scenario, records: list[Record]) -> None:
    crossings = sorted(scenario.crossings, key=lambda crossing: crossing.circuit.position)
    figure = Figure(figsize=(11, min(40, max(7, 0.45 * len(crossings)))), layout="constrained")
    axes = figure.subplots()
    figure.suptitle(scenario.path.name, x=0.01, ha="left", weight="bold", size=12)
    t = np.linspace(0, scenario.duration, 3000)
    low, high = crossings[0].circuit.position, crossings[-1].circuit.position
    margin = max(500, 0.3 * min(high - low, 10000))
    for train in scenario.world.trains:
        west, east = train.ends(t)
        axes.fill_between(
            t, west, east, where=(west <= east).tolist(), color=TRUE, alpha=0.25, lw=0
        )

    positions = {crossing.name: crossing.circuit.position for crossing in crossings}
    for name, position in positions.items():
        axes.axhline(position, color=MUTED, lw=0.6)
        for signal, times in spans(records, name, scenario.duration).items():
            kind, _, target = signal.partition(":")
            for start, end, _ in times if kind in _BARS else ():
                # A DAX is drawn at the crossing that it warns for, joined to the unit that gives it.
                _draw_bar(axes, kind, start, end, positions.get(target, position))
                if target in positions:
                    axes.plot(
                        [start, start],
                        [position, positions[target]],
                        color=colour(kind),
                        lw=0.7,
                        ls=":",
                    )
    for record in records:
        if record.signal == "arrival":
            axes.annotate(
                f"{record.warning_s:.1f} s",
                (record.t, positions[record.crossing]),
                (-3, 10),
                textcoords="offset points",
                ha="right",
                color=WARNING if record.unsafe else "black",
                weight="bold",
            )

    axes.set(xlabel="Time (s)", ylabel="Position (ft), east is up", xlim=(0, scenario.duration))
    axes.set_ylim(low - margin, high + margin)
    axes.secondary_yaxis("right").set_yticks(list(positions.values()), list(positions))
    keys = [
        Line2D([], [], color=colour(kind), lw=width, label=kind)
        for kind, (_, width) in _BARS.items()
    ]
    keys.append(Line2D([], [], color=TRUE, alpha=0.25, lw=8, label="train"))
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys))
    save(figure, path)


def _draw_bar(axes: Axes, kind: str, start: float, end: float, position: float) -> None:
    above, width = _BARS[kind]
    shifted = offset_copy(axes.transData, axes.get_figure(root=True), y=above, units="points")
    axes.plot(
        [start, end],
        [position] * 2,
        color=colour(kind),
        lw=width,
        solid_capstyle="butt",
        transform=shifted,
    )
