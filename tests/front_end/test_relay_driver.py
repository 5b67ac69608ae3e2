import re
from itertools import combinations

import numpy as np
import pytest

from crossbuck.emulator.circuits import Relay
from support.spice import FRONT_END

# The coil's data sheet. It gives no voltage that must not operate it, so that is taken as half.
OPERATE_VOLTS, RELEASE_VOLTS, NEVER_VOLTS, ARMATURE_S = 9.6, 1.2, 6.0, 0.005
WAVE_HZ = (500, 625)  # the Pico's and the ESP32's
STOP_S, DROPPED_S = 0.06, 0.21
NETLIST = (FRONT_END / "relay_driver.cir").read_text(encoding="utf-8")
PARTS = re.findall(r"^([A-Z]+\d+) (.*) \S+ ;", NETLIST, re.MULTILINE)


def wave(level, hz=WAVE_HZ[0]):
    """The times of each edge of a wave that stops at this level."""
    return [0.001 + k / (2 * hz) for k in range(2 * round(STOP_S * hz) - 2 + level)]


def coil_volts(spice, edges, netlist=NETLIST, supply="15"):
    points = [f"{t} {3.3 * (k % 2)} {t + 2e-5} {3.3 * (1 - k % 2)}" for k, t in enumerate(edges)]
    netlist = netlist.replace(".subckt relay_driver", ".subckt tested").replace("p15", "supply")
    t, amps = spice(
        f""".global supply
{netlist}
Vsupply supply 0 {supply}
Vpin pin 0 pwl(0 0 {" ".join(points)})
X1 pin coil tested
.options rshunt=1g
.tran 500u 0.4""",
        "i(l.x1.xk1.lcoil)",
    )
    return t, abs(amps) * 960


def faults():
    """Each pin of each part open, and each two of its pins shorted. The chip has a ground, too."""
    for name, nodes in PARTS:
        nodes = nodes.split()
        for k in range(len(nodes) if len(nodes) > 2 else 1):
            cut = " ".join([*nodes[:k], "cut", *nodes[k + 1 :]])
            netlist = NETLIST.replace(f"{name} {' '.join(nodes)} ", f"{name} {cut} ")
            assert netlist != NETLIST
            yield pytest.param(netlist, id=f"{name} open at {nodes[k]}")
        for a, b in combinations(nodes + ["0"] * (len(nodes) > 2), 2):
            yield pytest.param(shorted(NETLIST, a, b), id=f"{name} shorted from {a} to {b}")


def shorted(netlist, a, b):
    return netlist.replace(".ends", f"Rshort_{a}_{b} {a} {b} 10m\n.ends")


def holds_without_the_wave(spice, netlist, level):
    """After the wave has stopped, the pin changes twice more, as it might in a reset."""
    t, volts = coil_volts(spice, [*wave(level), 0.25, 0.33], netlist)
    held = volts[(t > DROPPED_S - ARMATURE_S) & (t < 0.25)].max() > RELEASE_VOLTS
    return held or volts[t > 0.25].max() > NEVER_VOLTS


class Pin:
    """As much of an emulated Pico as a Relay looks at."""

    now = 0.0

    def watch(self, pin, edge):
        self.edge = edge


def timing(spice, level, hz=WAVE_HZ[0]):
    """Seconds from the first edge until it is up, and from the last until it is down."""
    edges = wave(level, hz)
    t, volts = coil_volts(spice, edges)
    picked = t[volts > OPERATE_VOLTS][0] + ARMATURE_S
    assert volts[(t > picked) & (t < edges[-1])].min() > OPERATE_VOLTS
    return picked - edges[0], t[volts > RELEASE_VOLTS][-1] + ARMATURE_S - edges[-1]


@pytest.mark.parametrize("level", [0, 1])
@pytest.mark.parametrize("hz", WAVE_HZ)
def test_the_wave_picks_it_and_a_steady_level_drops_it(spice, level, hz):
    pick_s, drop_s = timing(spice, level, hz)
    assert pick_s < 0.02 and drop_s < 0.1


def test_the_emulated_relay_picks_and_drops_when_this_one_does(spice):
    pin, edges, up = Pin(), wave(0), []
    relay, waiting = Relay(pin, 0), list(edges)
    for pin.now in np.arange(0, 0.3, 0.0005):
        while waiting and waiting[0] <= pin.now:
            pin.edge(waiting.pop(0))
        up += [pin.now] * relay.up
    (pick_s, after_low_s), (_, after_high_s) = timing(spice, 0), timing(spice, 1)
    assert up[0] - edges[0] == pytest.approx(pick_s, abs=0.003)
    assert after_high_s <= up[-1] - edges[-1] <= after_low_s


@pytest.mark.parametrize("level", [0, 1])
@pytest.mark.parametrize("netlist", list(faults()))
def test_no_single_fault_picks_or_holds_it_without_the_wave(spice, netlist, level):
    assert not holds_without_the_wave(spice, netlist, level)


def test_that_check_finds_the_two_faults_that_together_do_hold_it(spice):
    netlist = shorted(shorted(NETLIST, "a", "b"), "b", "coil").replace("D1 b", "D1 cut")
    assert holds_without_the_wave(spice, netlist, 1)


def test_ripple_on_the_supply_does_not_stand_in_for_the_wave(spice):
    t, volts = coil_volts(spice, wave(1), supply="sin(15 1 120)")
    assert volts[t > DROPPED_S].max() < RELEASE_VOLTS
