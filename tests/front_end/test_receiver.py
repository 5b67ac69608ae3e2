import numpy as np
import pytest

from crossbuck.world.front_end import FULL_SCALE_AMPS, FULL_SCALE_VOLTS
from crossbuck_boards.common import analogue
from support.spice import UNIT, phasors

HALF = 1.65
FILTERS = {7000: "13k", 14000: "6.49k", 21000: "4.22k"}  # by the highest island tone


def response(spice, island_hz, sweep):
    """Fractions of the ADC's range for one volt on the rails, and for one amp in 10 ohms."""
    hz, voltage, current = spice(
        f"""
Vrail rail 0 dc 0 ac 1
Vsense sense rail dc 0 ac 10
Xrx rail 0 sense rail voltage current receiver r={FILTERS[island_hz]}
.ac {sweep}""",
        "v(voltage)",
        "v(current)",
    )
    return hz, voltage / HALF, current / HALF


def test_the_driver_and_the_simulator_assume_the_same_front_end():
    assert (analogue.ADC_VOLTS, analogue.ADC_AMPS) == (FULL_SCALE_VOLTS, FULL_SCALE_AMPS)


@pytest.mark.parametrize("island_hz", FILTERS)
def test_gains_and_phases_are_the_simulators_for_every_tone(spice, island_hz):
    hz, voltage, current = response(spice, island_hz, f"dec 20 50 {island_hz}")
    assert abs(voltage) * FULL_SCALE_VOLTS == pytest.approx(1, abs=0.05)
    assert abs(current) * FULL_SCALE_AMPS == pytest.approx(1, abs=0.05)
    ratio = voltage * FULL_SCALE_VOLTS / (current * FULL_SCALE_AMPS)
    assert abs(ratio) == pytest.approx(1, abs=0.003)
    degrees = abs(np.angle(ratio, deg=True))
    assert degrees[hz <= 1000].max() < 0.05
    assert degrees.max() < 0.5


def test_what_would_alias_onto_the_carrier_at_16_khz_is_cut_by_8_db_or_more(spice):
    _, voltage, _ = response(spice, 7000, "dec 10 15000 1meg")
    assert abs(voltage).max() * FULL_SCALE_VOLTS < 10 ** (-8 / 20)


def test_the_whole_path_reads_a_known_impedance(spice):
    tones = np.array([156, 4900])
    t, voltage, current = spice(
        f"""{UNIT.format(r="13k")}
Vc carrier 0 sin({HALF} 1.3 {tones[0]})
Vi island 0 sin({HALF} 1.2 {tones[1]})
L1 rail x 1m
R1 x 0 0.2
R2 rail 0 10
.tran 4u 20m""",
        "v(voltage)",
        "v(current)",
    )
    read = phasors(t, voltage, tones, 0.004)[0] / phasors(t, current, tones, 0.004)[0]
    true = 1 / (1 / 10 + 1 / (0.2 + 2j * np.pi * tones * 1e-3))
    assert read * FULL_SCALE_VOLTS / FULL_SCALE_AMPS == pytest.approx(true, rel=0.005)
    assert voltage.mean() == pytest.approx(HALF, abs=0.02)


@pytest.mark.parametrize(("hz", "dc"), [(50, 0), (60, 0), (60, 3)])
def test_10_volts_of_mains_leave_the_adc_pins_inside_their_supply(spice, hz, dc):
    inputs = [f"v(xrx.x{k}.{node})" for k in (1, 2) for node in ("plus", "minus")]
    _, voltage, current, amps, *op_amp_inputs = spice(
        f"""{UNIT.format(r="13k")}
Vc carrier 0 sin({HALF} 1.3 156)
Vi island 0 {HALF}
Vmains rail 0 sin({dc} {10 * 2**0.5} {hz})
.tran 20u 60m""",
        "v(voltage)",
        "v(current)",
        "i(vload)",
        *inputs,
    )
    for pin in (voltage, current):
        assert pin.min() >= 0 and pin.max() <= 3.3
    assert np.ptp(voltage) > 3.2  # so the firmware sees it as clipping
    assert np.min(op_amp_inputs) > -0.3 and np.max(op_amp_inputs) < 3.6
    assert abs(amps).max() < 1  # within the transistors' and the clamps' ratings
