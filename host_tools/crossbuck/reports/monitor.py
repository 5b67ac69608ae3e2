"""A unit's live reports, for people and for programs."""

from rich.table import Table
from rich.text import Text

from crossbuck.errors import printable
from crossbuck.rig.station import Report
from crossbuck_fw import faults
from crossbuck_fw.frame import FRAMES_A_SECOND
from crossbuck_fw.logic.prediction import NEVER
from crossbuck_fw.service.status import train_text
from crossbuck_fw.tracking.scale import FOOT, FT_S_PER_MPH
from crossbuck_fw.wiring import ISLAND_CLEAR, OUTPUT_NAMES, ROAD_CLEAR

_BAR = 40


def values(report: Report, wired: int) -> dict[str, object]:
    """`wired` is the outputs that the unit's settings use. Relays are as read back from the pins."""
    measured = {
        "ez": report.ez / 10,
        "ballast": report.ex / 10,
        "distance_ft": report.distance // FOOT,
        "speed_mph": round(report.speed / FOOT / FT_S_PER_MPH, 1),
        "arrival_s": report.arrival / FRAMES_A_SECOND if report.arrival < NEVER else None,
    }
    return {
        "t": report.frame / FRAMES_A_SECOND,
        "warning": not report.waves & ROAD_CLEAR,
        "island": not report.waves & ISLAND_CLEAR,
        **{name: value if report.ez >= 0 else None for name, value in measured.items()},
        "relays": _relays(report, wired),
        "faults": faults.names(report.faults),
    }


def line(report: Report, wired: int) -> str:
    down = [name for name, up in _relays(report, wired).items() if not up]
    return (
        f"{report.frame / FRAMES_A_SECOND:8.1f} s  EZ {_ez(report):>3}  warning {_warning(report):3}"
        f"  train: {_train(report)}; relays down: {' '.join(down) or 'none'};"
        f" faults: {' '.join(faults.names(report.faults)) or 'none'}"
    )


def panel(crossing: str, report: Report, wired: int) -> Table:
    filled = min(_BAR, max(0, round(_BAR * report.ez / 1000)))
    relays = [
        Text(f"{name} {'up' if up else 'DOWN'}", "green" if up else "red")
        for name, up in _relays(report, wired).items()
    ]
    present = faults.names(report.faults)
    meanings = [f"{name}: {meaning}" for name, meaning in faults.DECLARED if name in present]
    grid = Table.grid(padding=(0, 2))
    for heading, text in (
        ("Crossing", Text(printable(crossing), "bold")),
        ("Warning", Text(_warning(report), "green" if report.waves & ROAD_CLEAR else "bold red")),
        ("EZ", Text(f"{_ez(report):>3} [{'#' * filled:{_BAR}}]")),
        ("Ballast", Text(f"{report.ex / 10:.1f} ohm·kft" if report.ez >= 0 else "-")),
        ("Train", Text(_train(report))),
        ("Relays", Text("   ").join(relays)),
        ("Faults", Text("\n".join(meanings), "yellow") if meanings else Text("none")),
    ):
        grid.add_row(heading, text)
    return grid


def _relays(report: Report, wired: int) -> dict[str, bool]:
    return {
        name: bool(report.waves >> bit & 1)
        for bit, name in enumerate(OUTPUT_NAMES)
        if wired >> bit & 1
    }


def _warning(report: Report) -> str:
    return "off" if report.waves & ROAD_CLEAR else "ON"


def _ez(report: Report) -> str:
    return f"{report.ez / 10:.0f}" if report.ez >= 0 else "-"


def _train(report: Report) -> str:
    return train_text(report.ez, report.distance, report.speed, report.arrival)
