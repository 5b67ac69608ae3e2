"""A schematic that takes its values from a netlist, and is refused if it is wired otherwise."""

from collections import Counter
from itertools import pairwise
from typing import Literal

import schemdraw
from schemdraw import elements

from schematics.netlist import Circuit

Point = tuple[float, float]

_SYMBOLS = {
    "R": elements.Resistor,
    "C": elements.Capacitor,
    "L": elements.Inductor2,
    "K": elements.Inductor2,
    "S": elements.Switch,
    "D": elements.Diode,
    "1N5819": elements.Schottky,
    "BAT54": elements.Schottky,
    "P6KE20CA": elements.DiodeTVS,
}
_SUPPLIES = {"p15": "+15 V", "n15": "−15 V", "p3v3": "+3.3 V"}


class WiringError(Exception):
    """The drawing and the netlist differ."""


class Sheet:
    """Things join only where their ends, or the corners of wires, are the same point."""

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._drawing = schemdraw.Drawing(canvas="svg", show=False)
        self._drawing.config(fontsize=11, lw=1.4, bgcolor="white", margin=0.6, inches_per_unit=0.42)
        self._undrawn = dict(circuit.parts)
        self._ends: Counter[Point] = Counter()
        self._nets: list[tuple[Point, str]] = []
        self._joins: list[tuple[Point | str, Point]] = []

    def part(self, name: str, start: Point, end: Point) -> None:
        """A part with two leads, from its first node to its second."""
        part = self._undrawn.pop(name)
        symbol = (_SYMBOLS.get(part.value) or _SYMBOLS[name[0]])()
        if "electrolytic" in part.note:
            symbol = elements.Capacitor(polar=True)
        self._drawing.add(symbol.endpoints(start, end))
        x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        if start[0] == end[0]:
            self.text(f"{name}\n{part.label({})}", (x + 0.5, y), "left")
        else:
            self.text(f"{name} {part.label({})}", (x, y + 0.7))
        leads = [start] if name[0] == "S" else [start, end]
        self._pins(part.nodes, leads)
        if name[0] == "S":  # its model's second node works it, and the other contact is ground
            self._pins(["0"], [end])

    def opamp(self, name: str, x: float, y: float) -> None:
        """Minus is at (x, y + 1), plus at (x, y - 1), and the output at (x + 4, y)."""
        part = self._undrawn.pop(name)
        symbol = self._drawing.add(elements.Opamp().right().anchor("in1").scale(1.6).at((x, y + 1)))
        self._drawing.add(elements.Line().endpoints(symbol.out, (x + 4, y)))
        supply = "±15 V" if part.nodes[3] == "p15" else "3.3 V"
        self.text(f"{name} {part.value}\n{supply}", (x + 1.6, y - 1.6), "left")
        self._pins(part.nodes, [(x, y - 1), (x, y + 1), (x + 4, y)])

    def transistor(self, name: str, x: float, y: float) -> None:
        """The base is at (x, y), and the other leads at (x + 1, y ± 1). A PNP's emitter is up."""
        part = self._undrawn.pop(name)
        up = 1 if part.value == "BD139" else -1
        symbol = elements.BjtNpn() if up > 0 else elements.BjtPnp()
        self._drawing.add(symbol.right().anchor("base").scalex(1.33).scaley(1.435).at((x, y)))
        self.text(f"{name}\n{part.value}", (x + 1.3, y), "left")
        self._pins(part.nodes, [(x + 1, y + up), (x, y), (x + 1, y - up)])

    def block(self, name: str, x: float, y: float, left: int, right: int) -> None:
        """A box 5 wide. Its first pins go down the left from (x, y), 2 apart; the next, the right."""
        part = self._undrawn.pop(name)
        low = y - 2 * max(left, right) + 1
        for side in pairwise([(x, y + 1), (x + 5, y + 1), (x + 5, low), (x, low), (x, y + 1)]):
            self._drawing.add(elements.Line().endpoints(*side))
        values = [f"{k} = {v}" for k, v in part.parameters.items() if k != "first" and "{" not in v]
        values += [_SUPPLIES[node] for node in part.nodes if node in _SUPPLIES]
        self.text("\n".join([f"{name} {part.value}", *values]), (x + 2.5, (y + 1 + low) / 2))
        pins = [(x, y - 2 * k) for k in range(left)] + [(x + 5, y - 2 * k) for k in range(right)]
        self._pins(part.nodes, pins)

    def wire(self, *points: Point) -> None:
        for start, end in pairwise(points):
            self._drawing.add(elements.Line().endpoints(start, end))
            self._ends.update([start, end])
            self._joins.append((start, end))

    def tag(self, net: str, *points: Point, side: str = "left") -> None:
        """Ground, a supply, or a named terminal."""
        for point in points:
            if net == "0":
                symbol: elements.Element = elements.Ground()
            elif net in _SUPPLIES:
                rail: type[elements.Element] = elements.Vss if net == "n15" else elements.Vdd
                symbol = rail().label(_SUPPLIES[net])
            else:
                symbol = elements.Dot(open=True).label(net.replace("_", " "), side)
            self._drawing.add(symbol.right().at(point))
            self._pins([net], [point])
            self._joins.append((net, point))

    def text(self, words: str, at: Point, align: Literal["center", "left"] = "center") -> None:
        self._drawing.add(elements.Label().right().at(at).label(words, "center", halign=align))

    def svg(self) -> str:
        self._check()
        for point, count in self._ends.items():
            if count > 2:
                self._drawing.add(elements.Dot().at(point))
        return self._drawing.get_imagedata("svg").decode() + "\n"

    def _pins(self, nodes: list[str], points: list[Point]) -> None:
        self._nets += zip(points, nodes, strict=False)  # supplies and controls are not drawn
        self._ends.update(points)

    def _check(self) -> None:
        if self._undrawn:
            raise WiringError(f"not drawn: {', '.join(self._undrawn)}")
        joined: dict[Point | str, Point | str] = {}

        def root(key: Point | str) -> Point | str:
            return root(joined[key]) if key in joined else key

        for a, b in self._joins:
            if root(a) != root(b):
                joined[root(a)] = root(b)
        pairs = {(root(point), net) for point, net in self._nets}
        for place, net in pairs:
            if sum(place == other or net == name for other, name in pairs) > 1:
                raise WiringError(f"net {net} is broken, or touches another, near {place}")
