"""One crossing's run on one page: distance, EZ, time to arrival, and the relays."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from crossbuck.reports.figure import ESTIMATE, MUTED, TRUE, WARNING, draw_bars, save, spans
from crossbuck.reports.trace import Trace
from crossbuck.rig.records import Record
from crossbuck.site.scenario import Crossing
from crossbuck.world.trains import Floats, Train
from crossbuck_fw.frame import FRAMES_A_SECOND
from crossbuck_fw.logic.prediction import NEVER
from crossbuck_fw.tracking.scale import FOOT


def plot_crossing(
    path: Path,
    title: str,
    crossing: Crossing,
    trace: Trace,
    records: list[Record],
    trains: list[Train],
) -> None:
    """`trains` is the truth, where it is known."""
    settings, seen = crossing.settings, trace.columns()
    t, predicts = seen["t"], settings.role == "crossing"
    signals = spans(records, crossing.name, t[-1])
    heights = [3, *[1.6, 2] * predicts, 0.4 * len(signals)]
    figure = Figure(figsize=(10, 7.5), layout="constrained")
    distance, *predictor, relays = figure.subplots(len(heights), sharex=True, height_ratios=heights)
    figure.suptitle(f"{title}: {crossing.name}", x=0.01, ha="left", weight="bold", size=12)
    about = f"approaches {settings.approach_west} ft west and {settings.approach_east} ft east"
    if predicts:
        about = f"{settings.frequency:g} Hz; {about}; warning set to {settings.warning_time:g} s"
    distance.set_title(about if predicts else f"Conventional; {about}", loc="left", size=9)

    for place, train in enumerate(trains):
        true = _true_distance(train, crossing, t)
        distance.plot(t, true, color=TRUE, lw=3.5, alpha=0.35, label=None if place else "true")
    distance.set(ylabel="Distance from the island (ft)")
    if predicts:
        arrivals = [r for r in records if r.signal == "arrival" and r.crossing == crossing.name]
        _draw_arrivals(predictor[-1], arrivals, settings.warning_time)
        _draw_estimates(seen, distance, *predictor)
        longest = max(settings.approach_west, settings.approach_east)
        distance.set_ylim(-0.02 * longest, 1.15 * longest)

    for axes in (distance, *predictor):
        for start, end, _ in signals["warning"]:
            axes.axvspan(start, end, color=WARNING, alpha=0.06, lw=0)
    relays.set(xlabel="Time (s)", xlim=(0, max(t[-1], 1)))
    draw_bars(relays, signals)
    save(figure, path)


def _draw_estimates(seen: dict[str, Floats], distance: Axes, ez: Axes, arrival: Axes) -> None:
    t, measuring = seen["t"], seen["ez"] >= 0
    feet = np.where(measuring, seen["distance"] / FOOT, np.nan)
    distance.plot(t, feet, color=ESTIMATE, label="estimated")
    distance.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0)
    ez.plot(t, np.where(measuring, seen["ez"] / 10, np.nan), color=ESTIMATE)
    ez.set(ylabel="EZ", ylim=(-5, 110), yticks=[0, 50, 100])
    coming = (seen["arrival"] < NEVER) & (seen["distance"] > 0)
    arrival.plot(t, np.where(coming, seen["arrival"] / FRAMES_A_SECOND, np.nan), color=ESTIMATE)


def _true_distance(train: Train, crossing: Crossing, t: Floats) -> Floats:
    west, east = train.ends(t)
    gap = np.maximum(west - crossing.circuit.receiver, crossing.circuit.transmitter - east)
    return np.where(west <= east, np.maximum(gap, 0), np.nan)


def _draw_arrivals(axes: Axes, arrivals: list[Record], warning_time: float) -> None:
    top = 2 * warning_time
    axes.axhline(warning_time, color=MUTED, ls="--", lw=1)
    for record in arrivals[:20]:
        axes.plot([record.t - top, record.t], [top, 0], color=TRUE, lw=3.5, alpha=0.35)
        axes.annotate(
            f"{record.value}: {record.warning_s:.1f} s of warning",
            (record.t, 0),
            (6, 8),
            textcoords="offset points",
            color=WARNING if record.unsafe else "black",
            weight="bold",
        )
    axes.set(ylabel="Time to arrival (s)", ylim=(0, top))
