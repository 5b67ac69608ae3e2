"""What the plots share: colours, bars of relay states, and saving."""

from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from crossbuck.errors import InputError
from crossbuck.rig.records import Record, Value

TRUE, ESTIMATE, WARNING, MUTED = "#555555", "#0b62a4", "#c62828", "#9e9e9e"
COLOURS = {
    "warning": WARNING,
    "island": "#37474f",
    "fault": "#ef8f00",
    "stick": "#6a1b9a",
    "dax": "#00897b",
    "cab": "#ffe082",
    "track": "#78909c",
    "brake": WARNING,
    "axles": "#a5d6a7",
}

matplotlib.rcParams.update(
    {
        "text.parse_math": False,  # a name with dollar signs in it is still a name
        "font.size": 9,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.grid": True,
        "axes.axisbelow": True,
        "grid.color": "#e6e6e6",
        "legend.frameon": False,
    }
)

_LETTERS_ACROSS = 130  # of a bar's label, that would span a plot

Span = tuple[float, float, Value]


def spans(records: list[Record], crossing: str, end: float) -> dict[str, list[Span]]:
    """For each signal, the start, end and value of each time that it was on."""
    found: dict[str, list[Span]] = {}
    for record in records:
        if record.crossing == crossing and record.signal != "arrival":
            times = found.setdefault(record.signal, [])
            if times and times[-1][1] == end:
                times[-1] = (times[-1][0], record.t, times[-1][2])
            if record.value:
                times.append((record.t, end, record.value))
    return found


def colour(signal: str) -> str:
    return COLOURS.get(signal.partition(":")[0], ESTIMATE)


def draw_bars(axes: Axes, signals: dict[str, list[Span]]) -> None:
    for row, (signal, times) in enumerate(signals.items()):
        axes.broken_barh(
            [(start, end - start) for start, end, _ in times],
            (row - 0.32, 0.64),
            facecolor=colour(signal),
            edgecolor="white"
            if signal.startswith("cab:")
            else colour(signal),  # its bars all touch
        )
        _label(axes, row, times)
    axes.set_yticks(range(len(signals)), list(signals))
    axes.set_ylim(len(signals) - 0.4, -0.6)
    axes.grid(axis="y", visible=False)


def _label(axes: Axes, row: int, times: list[Span]) -> None:
    """Names each bar. Names that would run into one another become one list."""
    left, right = axes.get_xlim()
    letter = (right - left) / _LETTERS_ACROSS
    labels: list[tuple[float, list[str]]] = []
    for start, _, value in times:
        if not isinstance(value, str):
            continue
        if not labels or start > labels[-1][0] + letter * len(", ".join(labels[-1][1]) + "  "):
            labels.append((start, []))
        if value not in labels[-1][1]:
            labels[-1][1].append(value)
    for start, names in labels:
        axes.annotate(
            ", ".join(names), (start, row), (3, 0), textcoords="offset points", va="center", size=8
        )


def check_plot_path(path: Path) -> None:
    """Before the run, so that a long one is not wasted."""
    if path.suffix.lower() not in (".png", ".svg", ".pdf", ".jpg", ".jpeg"):
        raise InputError(f"{path}: a plot's name must end in .png, .svg, .pdf or .jpg.")
    if not path.parent.is_dir():
        raise InputError(f"{path}: there is no folder {path.parent}.")


def save(figure: Figure, path: Path) -> None:
    figure.savefig(path, dpi=130)
