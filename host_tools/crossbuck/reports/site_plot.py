"""Draws a site: a row for each carrier, with each crossing's approaches, and the pairs above."""

import math
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from crossbuck.reports.figure import COLOURS, ESTIMATE, MUTED, save
from crossbuck.site.quantities import LENGTHS
from crossbuck.site.scenario import Crossing, Scenario

_MILE = LENGTHS["mi"]
_MOST_STRIPS = 16


def plot_site(path: Path, scenario: Scenario) -> None:
    site = scenario.crossings
    carriers = sorted({crossing.circuit.carrier_hz for crossing in site})
    west = min(crossing.circuit.west_end for crossing in site) / _MILE - 0.05
    east = max(crossing.circuit.east_end for crossing in site) / _MILE + 0.05
    strips = min(_MOST_STRIPS, math.ceil(len(site) / 14))
    height = 1.5 + 0.2 * len(carriers)
    figure = Figure(figsize=(13, 0.8 + height * strips), layout="constrained")
    figure.suptitle(scenario.path.name, x=0.01, ha="left", weight="bold", size=12)
    miles = (east - west) / strips
    for strip in range(strips):
        axes = figure.add_subplot(strips, 1, strip + 1)
        low, high = west + strip * miles, west + (strip + 1) * miles
        for crossing in site:
            _draw(axes, crossing, carriers, low, high)
        axes.set(xlim=(low, high), ylim=(-0.7, len(carriers) + 0.7))
        labels = [f"{hz:g} Hz" for hz in carriers]
        axes.set_yticks(range(len(carriers) + 1), [*labels, "DAX"])
        axes.grid(axis="x", visible=False)
    axes.set_xlabel("Position (mi)")
    keys = [
        Line2D([], [], color=ESTIMATE, lw=3, label="approach"),
        Line2D([], [], color=COLOURS["dax"], lw=3, label="approach of a DAXed crossing"),
        Line2D([], [], color=COLOURS["island"], marker="D", ls="", label="island"),
        Line2D([], [], color=COLOURS["stick"], lw=5, alpha=0.4, label="Bi-DAX pair"),
    ]
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys))
    save(figure, path)


def _draw(axes: Axes, crossing: Crossing, carriers: list[float], low: float, high: float) -> None:
    circuit, settings = crossing.circuit, crossing.settings
    at, row, top = circuit.position / _MILE, carriers.index(circuit.carrier_hz), len(carriers)
    if not low - 6 < at < high + 6:
        return
    for side, end in (("west", circuit.west_end), ("east", circuit.east_end)):
        colour = COLOURS["dax"] if settings.is_daxed_from(side) else ESTIMATE
        axes.plot([at, end / _MILE], [row, row], color=colour, lw=3, solid_capstyle="butt")
    axes.plot(at, row, "D", color=COLOURS["island"], ms=5)
    if settings.bidax != "off" and settings.bidax_offset > 0:
        ends = [at, at + settings.bidax_offset / _MILE]
        axes.plot(ends, [top, top], color=COLOURS["stick"], lw=5, alpha=0.4, solid_capstyle="butt")
    for dax in settings.downstream():
        marker, lift = (">", 0.25) if dax.offset > 0 else ("<", -0.25)
        axes.plot(at + dax.offset / _MILE, top + lift, marker, color=COLOURS["dax"], ms=4)
    if low <= at < high:
        axes.axvline(at, color=MUTED, lw=0.5, zorder=0)
        axes.annotate(
            crossing.name, (at, top + 0.8), rotation=90, ha="center", size=7, annotation_clip=False
        )
