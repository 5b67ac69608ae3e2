"""From ngspice to a warning: the one test in which neither the track nor the samples are the simulator's."""

import json

import numpy as np
import soundfile

from support.spice import FRONT_END

RATE_HZ, STEP_S, FIRST_S = 16000, 1.5, 18
ARRIVES_S = FIRST_S + 19 * STEP_S  # the twentieth switch is at the transmitter's wires


def test_a_train_of_switches_on_the_bench_track_gets_its_warning(spice, crossbuck, tmp_path):
    t, volts, amps = spice(
        f"""
Icarrier 0 source sin(0 0.5 645)
Iisland 0 source sin(0 0.03 2300)
Vload source feed 0
Xtrack feed receive train bench_track
Vtrain train 0 pwl(0 0 {FIRST_S - STEP_S / 2} 0 {FIRST_S + 20.5 * STEP_S} 21)
.tran {1 / RATE_HZ} {ARRIVES_S + 3}""",
        "v(receive)",
        "i(vload)",
    )
    samples = np.arange(0, t[-1], 1 / RATE_HZ)
    channels = [np.interp(samples, t, volts / 4), np.interp(samples, t, amps)]
    capture = tmp_path / "bench.wav"
    soundfile.write(capture, np.column_stack(channels).clip(-1, 0.9999), RATE_HZ, "PCM_16")

    site = FRONT_END / "bench.toml"
    scales = "--volts", 4, "--amps", 1, "--calibrate", 4
    printed = crossbuck("replay", capture, "--site", site, *scales, "--json").stdout
    records = [json.loads(line) for line in printed.splitlines()]
    warnings = [(r["t"], r["value"]) for r in records if r["signal"] == "warning"]
    islands = [r["t"] for r in records if r["signal"] == "island" and r["value"] and r["t"] > 4]
    assert [value for _, value in warnings] == [True, False, True]
    assert 19 <= ARRIVES_S - warnings[-1][0] <= 25
    assert ARRIVES_S - STEP_S <= islands[0] <= ARRIVES_S + 0.5
    assert not [r for r in records if r["signal"] == "fault" and r["value"] and r["t"] > FIRST_S]
