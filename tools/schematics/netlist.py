"""Reads boards/front_end/*.cir. A line with a `;` comment is a part; any other X is a block."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).resolve().parents[2] / "boards" / "front_end"
_UNITS = {"R": "Ω", "C": "F", "L": "H"}


class Part(NamedTuple):
    name: str
    nodes: list[str]
    value: str  # or the model's name, or the block's
    parameters: dict[str, str]
    note: str

    def label(self, parameters: dict[str, str]) -> str:
        """The value as it is printed: 2.2 nF, or a part number."""
        value = self.parameters.get("henries", self.value)
        value = parameters.get(value.strip("{}"), value)
        if found := re.fullmatch(r"([\d.]+)([pnumk]?)", value):
            return f"{found[1]} {found[2].replace('u', 'µ')}{_UNITS[self.name[0]]}"
        return {"axle": "SPST", "G5V_1": "G5V-1"}.get(value, value.strip("{}"))


class Circuit(NamedTuple):
    ports: list[str]
    defaults: dict[str, str]
    parts: dict[str, Part]


def read() -> dict[str, Circuit]:
    circuits = {}
    for path in sorted(FOLDER.glob("*.cir")):
        for body in re.findall(r"^\.subckt (.*?)^\.ends", path.read_text("utf-8"), re.M | re.S):
            head, *lines = body.splitlines()
            (name, *ports), defaults = _split(head)
            circuits[name] = Circuit(ports, defaults, {})
            for line in lines:
                text, _, note = line.partition(";")
                (part, *nodes, value), parameters = _split(text)
                part = part.removeprefix("X") if note else part
                circuits[name].parts[part] = Part(part, nodes, value, parameters, note.strip())
    return circuits


def _split(line: str) -> tuple[list[str], dict[str, str]]:
    words = line.split()
    return [w for w in words if "=" not in w], dict(w.split("=") for w in words if "=" in w)


def parts_list(circuits: dict[str, Circuit]) -> str:
    """CSV, with a row for each value in each circuit that is not a block of another."""

    def walk(name: str, given: dict[str, str], path: str) -> Iterator[tuple[str, str, str]]:
        parameters = circuits[name].defaults | given
        for part in circuits[name].parts.values():
            if part.note:
                yield path + part.name, part.label(parameters), part.note
            else:
                inner = {k: parameters.get(v.strip("{}"), v) for k, v in part.parameters.items()}
                yield from walk(part.value, inner, f"{path}{part.name}.")

    blocks = {part.value for circuit in circuits.values() for part in circuit.parts.values()}
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["circuit", "quantity", "part", "kind", "references"])
    for name in [name for name in circuits if name not in blocks]:
        alike = defaultdict(list)
        for reference, label, note in walk(name, {}, ""):
            alike[label, note].append(reference)
        writer.writerows([name, len(refs), *kind, " ".join(refs)] for kind, refs in alike.items())
    return text.getvalue()
