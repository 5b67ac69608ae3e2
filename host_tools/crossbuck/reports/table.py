"""A run's records, for people."""

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from crossbuck.rig.records import Record
from crossbuck_fw.logic.caution import LEAST_WARNING_S

_WORDS = {
    "warning": ("warning off", "WARNING ON"),
    "island": ("island clear", "island occupied"),
    "stick": ("stick released", "stick set"),
    "gate": ("gate held up", "gate released"),
    "gate-down": ("gate not down", "gate down"),
    "track:west": ("west track circuit clear", "west track circuit occupied"),
    "track:east": ("east track circuit clear", "east track circuit occupied"),
    "stick:west": ("west stick released", "west stick set"),
    "stick:east": ("east stick released", "east stick set"),
    "unprotected": ("road no longer open to a train", "ROAD OPEN WITH A TRAIN ON IT"),
}


def describe(record: Record) -> str:
    signal, value = record.signal, record.value
    if signal == "arrival":
        return f"{value} arrives, after {record.warning_s:.1f} s of warning"
    if signal == "fault":
        return f"fault: {value}" if value else "fault gone"
    if signal in _WORDS:
        return _WORDS[signal][bool(value)]
    if signal.startswith("axles:"):
        return f"{signal[6:]} section {value or 'free'}"
    name = signal.replace("dax:", "DAX to ")
    return f"{name} {'on' if value else 'off'}" if isinstance(value, bool) else f"{name}: {value}"


def print_records(records: list[Record]) -> None:
    table = Table("Time (s)", "Crossing", "Event", box=box.SIMPLE_HEAD)
    table.columns[0].justify = "right"
    for record in records:
        if record.t == 0 and not record.value and record.signal != "warning":
            continue  # at the start, only what is unusual
        style = (
            "bold red"
            if record.unsafe
            else {"arrival": "bold", "fault": "yellow"}.get(record.signal, "")
        )
        table.add_row(f"{record.t:.1f}", Text(record.crossing), Text(describe(record)), style=style)
    console = Console(highlight=False, emoji=False)
    console.print(table)
    times = [record.warning_s for record in records if record.warning_s is not None]
    if times:
        span = " to ".join(dict.fromkeys(f"{seconds:.1f}" for seconds in (min(times), max(times))))
        console.print(f"{len(times)} arrival{'s' * (len(times) > 1)}, with {span} s of warning.")
    if any(record.unsafe for record in records):
        console.print(
            f"UNSAFE: under {LEAST_WARNING_S} s of warning, or none with a train on the road.",
            style="bold red",
        )
