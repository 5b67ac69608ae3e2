"""Where each part goes on its sheet. A function has the name of the circuit that it draws."""

from schematics.sheet import Sheet


def transmitter(s: Sheet) -> None:
    for name, net, y in (("X1", "carrier", 2), ("X2", "island", -2)):
        s.tag(net, (0, y))
        s.wire((0, y), (1, y))
        s.block(name, 1, y, 1, 1)
        s.wire((6, y), (7, y), (7, y / 2), (8, y / 2))
    s.block("X3", 8, 1, 2, 2)
    for net, y in (("sense", 1), ("rail", -1)):
        s.wire((13, y), (14, y))
        s.tag(net, (14, y), side="right")


def _low_pass(s: Sheet, names: str, x: float, y: float) -> None:
    """From (x, y) to (x + 12, y + 1)."""
    first, second, feedback, shunt, opamp = names.split()
    s.part(first, (x, y), (x + 3, y))
    s.part(second, (x + 3, y), (x + 6, y))
    s.part(shunt, (x + 6, y), (x + 6, y - 3))
    s.tag("0", (x + 6, y - 3))
    s.wire((x + 6, y), (x + 8, y))
    s.opamp(opamp, x + 8, y + 1)
    s.wire((x + 3, y), (x + 3, y + 3.5))
    s.part(feedback, (x + 3, y + 3.5), (x + 7, y + 3.5))
    s.wire((x + 8, y + 2), (x + 7, y + 2), (x + 7, y + 3.5), (x + 12, y + 3.5), (x + 12, y + 1))


def reconstruction(s: Sheet) -> None:
    s.tag("in", (0, 0))
    _low_pass(s, "R1 R2 C1 C2 U1", 0, 0)
    s.wire((12, 1), (13, 1))
    s.tag("out", (13, 1), side="right")


def current_source(s: Sheet) -> None:
    for k, net, y in ((1, "carrier", 5), (2, "island", 2)):
        s.tag(net, (0, y))
        s.part(f"C{k}", (0, y), (3, y))
        s.part(f"R{k}", (3, y), (6, y))
    s.wire((6, 5), (6, 2), (7, 2))
    s.opamp("U1", 7, 1)
    s.wire((7, 0), (6, 0))
    s.tag("0", (6, 0))
    s.part("R3", (6, 5), (11, 5))
    s.wire((11, 5), (11, 1))
    s.part("R4", (11, 1), (14, 1))
    s.wire((15, 1), (14, 1), (14, 5.5))
    s.part("R5", (14, 5.5), (25, 5.5))
    s.opamp("U2", 15, 0)
    s.wire((15, -1), (14, -1), (14, -5.5))
    s.part("R6", (14, -5.5), (11, -5.5))
    s.tag("0", (11, -5.5))
    s.part("R7", (14, -5.5), (31, -5.5))
    for name, net, up in (("Q1", "p15", 1), ("Q2", "n15", -1)):
        s.wire((20, 0), (20, 2 * up), (22, 2 * up))
        s.transistor(name, 22, 2 * up)
        s.tag(net, (23, 3 * up))
        s.wire((23, up), (23, 0))
        s.tag(net, (27, 3 * up))
    s.wire((19, 0), (20, 0))
    s.part("R8", (20, 0), (23, 0))
    s.wire((23, 0), (25, 0), (27, 0), (28, 0))
    s.wire((25, 0), (25, 4), (25, 5.5), (33, 5.5))
    s.tag("sense", (33, 5.5), side="right")
    s.part("D1", (27, 0), (27, 3))
    s.part("D2", (27, -3), (27, 0))
    s.part("R9", (28, 0), (31, 0))
    s.wire((31, -5.5), (31, 0), (32.5, 0), (34, 0))
    s.part("D3", (32.5, 0), (32.5, -3))
    s.tag("0", (32.5, -3))
    s.tag("rail", (34, 0), side="right")


def receiver(s: Sheet) -> None:
    for name, y, nets in (("X1", 0, "rail other_rail voltage"), ("X2", -7, "sense feed current")):
        high, low, out = nets.split()
        s.block(name, 14, y, 3, 1)
        s.tag(high, (9, y))
        s.tag(low, (9, y - 2))
        s.tag("bias", (13, y - 4))
        s.wire((9, y), (10, y), (14, y))
        s.wire((9, y - 2), (10, y - 2), (14, y - 2))
        s.wire((13, y - 4), (14, y - 4))
        s.wire((19, y), (20, y))
        s.tag(out, (20, y), side="right")
    s.part("D1", (10, 0), (10, -2))
    s.tag("p3v3", (-6, -3))
    s.part("R1", (-6, -3), (-6, -6))
    s.part("R2", (-6, -6), (-6, -9))
    s.part("C1", (-3, -6), (-3, -9))
    s.tag("0", (-6, -9), (-3, -9))
    s.wire((-6, -6), (-3, -6), (0, -6))
    s.opamp("U1", 0, -5)
    s.wire((0, -4), (-1, -4), (-1, -2.5), (4, -2.5), (4, -5), (5, -5))
    s.tag("bias", (5, -5), side="right")


def channel(s: Sheet) -> None:
    for k, net, y in ((1, "low", 4.5), (2, "high", -4.5)):
        s.tag(net, (0, y))
        s.part(f"C{k}", (0, y), (3, y))
        s.part(f"R{k}", (3, y), (6.5, y))
        s.part(f"D{2 * k - 1}", (6.5, y), (6.5, y + 2.5))
        s.part(f"D{2 * k}", (6.5, y - 2.5), (6.5, y))
        s.tag("p3v3", (6.5, y + 2.5))
        s.tag("0", (6.5, y - 2.5))
        s.wire((6.5, y), (9, y), (9, y / 4.5), (10, y / 4.5))
        s.part(f"R{k + 2}", (9, y), (14, y))
    s.tag("bias", (14, -4.5), side="right")
    s.opamp("U1", 10, 0)
    s.wire((14, 4.5), (14, 0))
    _low_pass(s, "R5 R6 C3 C4 U2", 14, 0)
    s.part("R7", (26, 1), (29, 1))
    s.part("C5", (29, 1), (29, -3))
    s.tag("0", (29, -3))
    s.wire((29, 1), (31, 1))
    s.tag("adc", (31, 1), side="right")


def _shunt(s: Sheet, name: str, x: float, from_ground: bool = False) -> None:
    s.part(name, *[(x, 0), (x, -3)][:: -1 if from_ground else 1])
    s.tag("0", (x, -3))


def _pin_driver(s: Sheet, pin: str) -> None:
    """From (0, 0) to (13, 0)."""
    s.tag(pin, (0, 0))
    s.part("R1", (0, 0), (3, 0))
    _shunt(s, "R2", 3)
    s.wire((3, 0), (5, 0))
    s.block("U1", 5, 0, 1, 1)
    s.part("R3", (10, 0), (13, 0))


def relay_driver(s: Sheet) -> None:
    _pin_driver(s, "wave")
    s.part("C1", (13, 0), (16, 0))
    _shunt(s, "D1", 16)
    s.part("D2", (20, 0), (16, 0))
    s.wire((20, 0), (23, 0), (26, 0), (29, 0))
    for name, x in (("C2", 20), ("C3", 23), ("C4", 26), ("K1", 29)):
        _shunt(s, name, x, from_ground=True)


def overlay_driver(s: Sheet) -> None:
    _pin_driver(s, "pin")
    s.part("L1", (13, 0), (16, 0))
    s.part("C1", (16, 0), (19, 0))
    s.tag("rail", (19, 0), side="right")


def overlay_detector(s: Sheet) -> None:
    s.tag("rail", (0, 0))
    s.part("C1", (0, 0), (3, 0))
    s.part("L1", (3, 0), (6, 0))
    _shunt(s, "R1", 6)
    s.part("R2", (6, 0), (9, 0))
    _shunt(s, "D1", 9, from_ground=True)
    s.wire((13, 0), (9, 0), (9, 2))
    s.part("R3", (9, 2), (17, 2))
    s.opamp("U1", 13, -1)
    s.wire((13, -2), (12, -2), (12, -3))
    s.tag("0", (12, -3))
    s.wire((17, 2), (17, 0), (17, -1))
    s.part("R4", (17, 0), (20, 0))
    _shunt(s, "C2", 20)
    s.part("R5", (20, 0), (23, 0))
    _shunt(s, "C3", 23)
    s.wire((23, 0), (25, 0))
    s.tag("adc", (25, 0), side="right")


def bench_track(s: Sheet) -> None:
    s.wire((-1, -3), (-1, 0), (0, 0))
    s.tag("0", (-1, -3))
    for k in range(5):
        s.block(f"X{k + 1}", 6 * k, 0, 1, 1)
        s.wire((6 * k + 5, 0), (6 * k + 6, 0))
    s.part("L1", (30, 0), (34, 0))
    _shunt(s, "S1", 34)
    for net, x in (("feed", 30), ("receive", 34)):
        s.wire((x, 0), (x, 2))
        s.tag(net, (x, 2), side="top")


def stretch(s: Sheet) -> None:
    s.tag("far", (0, 0))
    for k, x in enumerate((0, 4, 11, 15), 1):
        s.part(f"L{k}", (x, 0), (x + 4, 0))
        _shunt(s, f"S{k}", x + 4)
    s.wire((8, 0), (11, 0))
    _shunt(s, "R1", 11)
    s.wire((19, 0), (21, 0))
    s.tag("near", (21, 0), side="right")
