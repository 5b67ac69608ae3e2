import numpy as np
import pytest

from support.spice import phasors

CARRIER_HZ, DEPTH, SECONDS = 25_000, 0.3, 0.009
TONES_HZ = (275, 525, 725)  # the lowest track tone, and cab tones up to the highest


def envelope(spice, track_ohms, extra=""):
    """Each tone's size at the ADC, and the pin's whole wave. The duty is moved as a board moves it."""
    starts = np.arange(1, SECONDS * CARRIER_HZ) / CARRIER_HZ
    sizes = (1 + DEPTH * np.sin(2 * np.pi * np.outer(starts, TONES_HZ)).sum(axis=1)) / 2
    ends = starts + np.arcsin(sizes) / np.pi / CARRIER_HZ
    pulses = [
        f"+ {up:.9f} 0 {up + 1e-7:.9f} 3.3 {down:.9f} 3.3 {down + 1e-7:.9f} 0\n"
        for up, down in zip(starts, ends, strict=True)
    ]
    t, adc = spice(
        f"""
Vpin pin 0 pwl(0 0
{"".join(pulses)}+ )
Xtx pin rail overlay_driver
Rtrack rail 0 {track_ohms}
Xrx rail adc overlay_detector
{extra}
.tran 1u {SECONDS}""",
        "v(adc)",
    )
    return abs(phasors(t, adc, TONES_HZ, after=0.001)[0]), adc


def test_each_tone_reaches_the_adc_at_about_the_depth_that_it_was_sent(spice):
    tones, adc = envelope(spice, 20)
    assert 0.2 < adc.mean() < 1
    assert tones / adc.mean() == pytest.approx(DEPTH, rel=0.15)


def test_a_test_shunt_takes_the_tones_away(spice):
    assert max(envelope(spice, 0.06)[0] / envelope(spice, 20)[0]) < 0.01


def test_the_predictors_own_tones_hardly_change_them(spice):
    tones = "I1 0 rail sin(0 0.06 156)\nI2 0 rail sin(0 0.03 4900)"
    assert envelope(spice, 20, tones)[0] == pytest.approx(envelope(spice, 20)[0], rel=0.05)


def test_10_volts_of_mains_leave_its_adc_pin_inside_the_supply(spice):
    _, adc = envelope(spice, 20, "Vmains mains 0 sin(0 14.2 60)\nRmains mains rail 1")
    assert adc.min() >= 0 and adc.max() <= 3.3


def test_neither_end_loads_the_rails_at_the_predictors_frequencies(spice):
    _, ohms = spice(
        """
I1 0 rail dc 0 ac 1
Rleak rail 0 1g
Xtx 0 rail overlay_driver
Xrx rail adc overlay_detector
.ac dec 10 50 7000""",
        "v(rail)",
    )
    assert abs(ohms).min() > 600
