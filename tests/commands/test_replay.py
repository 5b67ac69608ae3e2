import json

import numpy as np
import pytest

from crossbuck.rig.records import Record
from support import Run, crossing, document, train
from support.captures import Recording


def records(done):
    return Run([Record(**json.loads(line)) for line in done.stdout.splitlines()])


CAPTURES = {
    "wet, with resistive rails": (
        Recording(86, feet=4280, ballast=2, resistance=0.11, inductance=0.51, ft_s=122),
        "PCM_16",
    ),
    "sharp, beside a harmonic": (
        Recording(348, 2630, 1500, 30, 0.06, 0.49, ft_s=42, pitch=1.001, hum_hz=50, rate=22050),
        "PCM_24",
    ),
    "weak and flat": (
        Recording(
            970, 7100, 1240, 2, 0.3, termination=0.08, ft_s=35, pitch=0.999, level=1e-3, rate=44100
        ),
        "FLOAT",
    ),
}


@pytest.mark.parametrize("name", CAPTURES)
def test_another_models_capture_gets_the_set_time(crossbuck, write_toml, tmp_path, name):
    recording, subtype = CAPTURES[name]
    capture = recording.write(tmp_path / "train.wav", subtype)
    run = records(
        crossbuck("replay", capture, *recording.options(write_toml(recording.site())), "--json")
    )
    (start, _), (off, _), (on, _) = run.changes("warning")
    assert (start, run.faults()) == (0, ["uncalibrated"])
    assert recording.clear_s < off <= recording.clear_s + 15
    assert 29 <= recording.arrives_s - on <= 32
    assert run.times("island", True)[-1] == pytest.approx(recording.arrives_s, abs=0.5)


def test_a_simulated_capture_replays_alike_on_both_targets(
    crossbuck, write_toml, tmp_path, micropython
):
    site = write_toml(document(crossing(430, 1000), [train(18, 1450)], duration=30))
    capture, plot = tmp_path / "run.wav", tmp_path / "run.png"
    simulated = records(crossbuck("simulate", site, "--json", "--wav", capture))
    replay = [
        "replay",
        capture,
        "--site",
        site,
        "--volts",
        4,
        "--amps",
        1,
        "--calibrate",
        4,
        "--json",
    ]
    on_host = crossbuck(*replay, "--plot", plot)
    assert crossbuck(*replay, "--target", "micropython").stdout == on_host.stdout
    assert records(on_host).times("warning", True)[1] == pytest.approx(
        simulated.times("warning", True)[0], abs=0.5
    )
    assert plot.read_bytes()[:4] == b"\x89PNG"


BAD = {
    "is mono": lambda s: s[:, 0],
    "two channels are the same": lambda s: s[:, [1, 1]],
    "(voltage) is silent": lambda s: s * [0, 1],
    "(current) is silent": lambda s: s * [1, 0],
    "(voltage) is clipped": lambda s: np.clip(s * [8, 1], -1, 1),
    "(current) is clipped": lambda s: np.clip(s, [-1, -0.15], [1, 0.15]),
    "swapped-channels": lambda s: s * [-1, 1],
    "has no carrier at 156 Hz": lambda s: np.repeat(s, 2, axis=0),
    "less than --calibrate": lambda s: s[:30000],
}


@pytest.mark.parametrize("cause", BAD)
def test_a_bad_capture_is_named_as_such(crossbuck, write_toml, tmp_path, cause):
    recording = Recording()
    capture = recording.write(tmp_path / "bad.wav", seconds=7, change=BAD[cause])
    done = crossbuck(
        "replay", capture, *recording.options(write_toml(recording.site())), "--json", status=2
    )
    assert cause in done.stderr.splitlines()[-1]
    assert "bad.wav" in done.stderr.splitlines()[-1]
    assert not done.stdout


def test_a_truncated_capture_is_replayed_as_far_as_it_goes(crossbuck, write_toml, tmp_path):
    recording = Recording(enters_s=99)
    capture = recording.write(tmp_path / "cut.wav", seconds=25)
    capture.write_bytes(capture.read_bytes()[: 20 * 4 * 16000 + 45])
    done = crossbuck(
        "replay", capture, *recording.options(write_toml(recording.site())), "--json", status=2
    )
    assert "is truncated: it ends at 20.0 s, 5.0 s before" in done.stderr
    assert not records(done).value("warning", 20)


def test_calibrating_on_a_moving_train_is_refused(crossbuck, write_toml, tmp_path):
    recording = Recording(enters_s=-5)
    capture = recording.write(tmp_path / "busy.wav", seconds=7)
    done = crossbuck("replay", capture, *recording.options(write_toml(recording.site())), status=2)
    assert "a train is moving" in done.stderr


def test_clipping_after_calibration_warns_and_is_named(crossbuck, write_toml, tmp_path):
    def clip_the_end(samples):
        samples[-16000:, 0] = np.clip(8 * samples[-16000:, 0], -1, 1)
        return samples

    recording = Recording(enters_s=99)
    capture = recording.write(tmp_path / "late.wav", seconds=22, change=clip_the_end)
    done = crossbuck("replay", capture, *recording.options(write_toml(recording.site())), "--json")
    assert "is clipped, first at 21.1 s" in done.stderr
    assert (records(done).value("warning", 21.2), records(done).value("fault", 21.2)) == (
        True,
        "clipping",
    )
