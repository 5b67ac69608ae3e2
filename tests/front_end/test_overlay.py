import numpy as np
import pytest

from support.spice import phasors

CARRIER_HZ, TONE_HZ = 25_000, 250


def envelope(spice, track_ohms, extra=""):
    """The keying tone's size at the ADC, and the pin's whole wave."""
    t, adc = spice(
        f"""
Vcarrier carrier 0 pulse(0 3.3 0 100n 100n {0.5 / CARRIER_HZ} {1 / CARRIER_HZ})
Bpin pin 0 V=v(carrier)*u(sin({2 * np.pi * TONE_HZ}*time))
Xtx pin rail overlay_driver
Rtrack rail 0 {track_ohms}
Xrx rail adc overlay_detector
{extra}
.tran 2u {2.5 / TONE_HZ}""",
        "v(adc)",
    )
    return abs(phasors(t, adc, [TONE_HZ], after=0.5 / TONE_HZ)[0][0]), adc


def test_the_tone_reaches_the_adc_until_a_test_shunt_takes_it_away(spice):
    clear, shunted = envelope(spice, 20)[0], envelope(spice, 0.06)[0]
    assert 0.3 < clear < 1
    assert shunted < clear / 100


def test_the_predictors_own_tones_hardly_change_it(spice):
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
