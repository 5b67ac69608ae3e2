"""The world's distributed line against a ladder of 10 ft sections, solved by ngspice."""

import math
import subprocess

import numpy as np
import pytest

from support import crossing, fault, scenario, train

STEP_FT = 10
BEYOND_FT = 24000  # in longer sections: enough to look endless


def ladder(world, hz):
    circuit, track = world.circuits[0], world.track
    inner = np.arange(circuit.west_end, circuit.east_end + 1, STEP_FT)
    outer = np.cumsum(np.geomspace(STEP_FT, 400, 230))
    nodes = np.concatenate([inner[0] - outer[::-1], inner, inner[-1] + outer])
    assert outer[-1] > BEYOND_FT

    def node(position):
        return f"n{np.abs(nodes - position).argmin()}"

    ohms = track.resistance * math.sqrt(hz / 100) / 1000
    lines = ["ladder", f"I1 0 {node(circuit.transmitter)} AC 1"]
    for k, feet in enumerate(np.diff(nodes)):
        breaks = [f.value for f in world.faults if nodes[k] < f.position < nodes[k + 1]]
        lines += [
            f"R{k} n{k} m{k} {ohms * feet + sum(breaks)}",
            f"L{k} m{k} n{k + 1} {track.inductance * 1e-6 * feet}",
            f"RA{k} n{k} 0 {2000 * track.ballast / feet}",
            f"RB{k} n{k + 1} 0 {2000 * track.ballast / feet}",
        ]
    omega = 2 * math.pi * circuit.carrier_hz
    for name, end in (("W", circuit.west_end), ("E", circuit.east_end)):
        lines.append(
            f"RT{name} {node(end)} {name + '1' if circuit.tuned else 0} {circuit.termination}"
        )
        if circuit.tuned:
            lines += [
                f"LT{name} {name}1 {name}2 {40 / omega}",
                f"CT{name} {name}2 0 {1 / (40 * omega)}",
            ]
    for each in world.trains:
        behind = each.axles if each.every_axle else [0]
        lines += [
            f"RX{k} {node(each.head - each.heading * feet)} 0 {each.shunt}"
            for k, feet in enumerate(behind)
        ]
    receiver = node(circuit.receiver)
    lines += [
        ".control",
        "set numdgt=9",
        f"ac lin 1 {hz} {hz}",
        f"print v({receiver})",
        "quit",
        ".endc",
        ".end",
    ]
    return "\n".join(lines)


CASES = {
    "clear and wet": (crossing(86, 5300), [], [], 2),
    "clear and dry, hardwired": (crossing(970, 1500, 900, termination="hardwire"), [], [], 100),
    "a train far out": (crossing(156, 3500), [train(0, 3400)], [], 4),
    "a train near, from the east": (crossing(430, 2000), [train(0, 200, "west")], [], 6),
    "a train outside": (crossing(86, 1000, termination_resistance=0.3), [train(0, 1200)], [], 10),
    "every axle": (crossing(), [train(0, 1500, axles="every", shunt=0.5, length="300 ft")], [], 6),
    "a broken rail": (crossing(), [], [fault("broken-rail", position="-1505 ft")], 3),
}


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("tone", ["carrier_hz", "island_hz"])
def test_the_line_agrees_with_a_ladder_to_one_percent(ngspice, tmp_path, case, tone):
    site, trains, faults, ballast = CASES[case]
    world = scenario(site, trains, faults, duration=1, ballast=ballast).world
    hz = getattr(world.circuits[0], tone)
    (tmp_path / "ladder.cir").write_text(ladder(world, hz))
    done = subprocess.run([ngspice, "-b", tmp_path / "ladder.cir"], capture_output=True, text=True)
    (printed,) = [line for line in done.stdout.splitlines() if line.startswith("v(n")]
    spice = complex(*map(float, printed.split("=")[1].split(",")))
    assert world.impedance(world.circuits[0], hz, np.zeros(1))[0] == pytest.approx(spice, rel=0.01)
