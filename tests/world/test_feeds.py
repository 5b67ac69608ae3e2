import numpy as np
import pytest

from support import crossing, fault, simulate, train


def reports(feed, *args, **kwargs):
    seen = []
    run = simulate(
        *args, feed=feed, observe=lambda _, __, response: seen.append(response.report), **kwargs
    )
    return run, np.array([report.distance / 64 for report in seen])


def test_the_phasor_feed_gives_what_the_sample_kernel_gives():
    site = crossing(348, 2000), [train(35, 2200)], [fault("hum", 5, volts=0.1)]
    (sampled, by_samples), (fed, by_phasors) = (
        reports(feed, *site, duration=60, mains=50) for feed in ("samples", "phasors")
    )
    assert fed.warning_s() == pytest.approx(sampled.warning_s(), abs=0.2)
    assert np.abs(by_samples - by_phasors)[100:400].max() < 3


def test_the_phasor_feed_has_the_same_noise():
    site = crossing(86, 3000), [train(0, 1500)]
    samples, phasors = (
        reports(feed, *site, duration=150, noise=3)[1].std() for feed in ("samples", "phasors")
    )
    assert phasors == pytest.approx(samples, rel=0.25)
