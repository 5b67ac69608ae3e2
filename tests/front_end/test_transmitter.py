import numpy as np
import pytest

from crossbuck_boards.common import analogue
from crossbuck_fw.sensing.drive import ISLAND_AMPS
from support.spice import UNIT, phasors

HALF = 1.65  # volts: a pin's peak swing
# Name: series henries and ohms, the ballast across them, the carrier's hertz and amps.
LOADS = {
    "a dead short": (1e-9, 1e-3, 1e3, 156, 0.5),
    "a train at the wires": (1e-6, 0.06, 1e3, 1000, 0.5),
    "wet track": (0.9e-3, 0.15, 0.8, 156, 0.5),
    "usual track": (0.9e-3, 0.15, 8, 156, 0.5),
    "dry track, one approach": (0.5e-3, 0.1, 100, 645, 0.5),
    "the longest approach": (6e-3, 0.5, 30, 50, 0.5),
    "a broken rail": (0.2e-3, 10, 100, 156, 0.5),
}


def drive(hz, amps, island_hz):
    return f"""
Vc carrier 0 sin({HALF} {HALF * amps / analogue.CARRIER_PIN_AMPS} {hz})
Vi island 0 sin({HALF} {HALF * ISLAND_AMPS / analogue.ISLAND_PIN_AMPS} {island_hz})
"""


@pytest.mark.parametrize("island_hz", [2000, 4900, 14000, 21000])
@pytest.mark.parametrize("load", LOADS)
def test_both_currents_are_within_5_percent_of_what_the_driver_asks(spice, load, island_hz):
    henries, ohms, ballast, hz, amps = LOADS[load]
    t, current = spice(
        f"""{drive(hz, amps, island_hz)}
Xtx carrier island sense feed transmitter
Vload feed rail 0
L1 rail x {henries}
R1 x 0 {ohms}
R2 rail 0 {ballast}
.tran {1 / island_hz / 30} {0.002 + 1.5 / hz}""",
        "i(vload)",
    )
    tones, rest = phasors(t, current, [hz, island_hz], after=0.002)
    assert abs(tones) == pytest.approx([amps, ISLAND_AMPS], rel=0.05)
    assert rest.std() < 0.01 * amps  # neither clipping nor oscillating


@pytest.mark.parametrize(("pin", "pwm_hz"), [("carrier", 125_000), ("island", 250_000)])
def test_pwm_leaves_under_2_ma_on_the_rails_and_under_a_code_at_the_adc(spice, pin, pwm_hz):
    other = "island" if pin == "carrier" else "carrier"
    t, current, voltage = spice(
        f"""{UNIT.format(r="13k")}
V1 {pin} 0 pulse(0 3.3 1u 100n 100n {0.5 / pwm_hz - 100e-9} {1 / pwm_hz})
V2 {other} 0 {HALF}
R1 rail 0 40
.tran 200n 1.2m""",
        "i(vload)",
        "v(voltage)",
    )
    assert 0 < abs(phasors(t, current, [pwm_hz], after=0.001)[0][0]) < 0.002
    assert np.ptp(phasors(t, voltage, [], after=0.001)[1]) < 3.3 / 4096
