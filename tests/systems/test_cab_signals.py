"""The overlay's track circuit, and its messages to the cab."""

import numpy as np
import pytest

from benchmarks.cab_signals import Bench, levels, trials
from crossbuck.errors import InputError
from crossbuck.rig.overlays import CARRIER_LEVEL, tones_hz
from crossbuck.world.overlay import Overlay, modulation
from crossbuck_fw.frame import ENVELOPE_FULL, ENVELOPE_HZ, ENVELOPE_POINTS
from crossbuck_fw.sensing.overlay import CODES, DEPTH, Envelope
from crossbuck_fw.service import checks
from crossbuck_fw.service.settings import Settings
from crossbuck_fw.wiring import ACKNOWLEDGE, ASPECT_1, BRAKE_OFF, TRACK_CLEAR
from support import crossing, fault, scenario, simulate, train

STOP, CLEAR = 1, 21


def shown(bench, tones, frames=10, **more):
    return [bench.step(tones, **more) for _ in range(frames)][-1]


def cleared(**settings):
    bench = Bench(**settings)
    assert shown(bench, tones_hz(375, CLEAR)) == CLEAR
    assert bench.unit.outputs == BRAKE_OFF
    return bench


def test_the_transmitters_envelope_is_the_one_that_the_world_sends():
    envelope, t = Envelope(325), np.arange(ENVELOPE_POINTS) / ENVELOPE_POINTS / ENVELOPE_HZ
    assert len(set(CODES)) == 21
    for message, code in enumerate(CODES, 1):
        envelope.make(code)
        levels = np.array(envelope.levels)
        assert levels.max() <= ENVELOPE_FULL
        assert levels / levels.mean() == pytest.approx(
            modulation(tones_hz(325, message), DEPTH, t), abs=0.01
        )


@pytest.mark.parametrize("khz", ["10", "25", "42.6", "50"])
def test_all_21_messages_decode_within_a_second_at_10_db(khz):
    bench = Bench(overlay_frequency=khz)
    for message in range(CLEAR, 0, -1):
        assert shown(bench, tones_hz(375, message), 7, snr_db=10) == message
        assert not bench.unit.faults


def test_the_benchmarks_fast_levels_agree_with_the_firmwares():
    bench = Bench()
    cab, sampled = bench.unit.features[0], []
    for _ in range(160):
        bench.step(tones_hz(375, 9), 10)
        sampled.append([*cab._levels, cab._carrier])
    sampled, fast = np.array(sampled[3:]), np.array(next(levels([9] * 100, 10))[3:])
    for columns, within in (
        ([2, 4], 0.02),
        ([0, 1, 3, 5, 6], 0.08),
        ([7], 0.01),
    ):  # tones, noise, carrier
        assert sampled[:, columns].mean() == pytest.approx(fast[:, columns].mean(), rel=within)
    assert sampled[:, :7].std(axis=0).mean() == pytest.approx(
        fast[:, :7].std(axis=0).mean(), rel=0.1
    )


def test_heavy_noise_gives_no_less_restrictive_message():
    outcome = trials(1000, -6, sampled=False)
    assert outcome.missed > 0
    assert outcome.permissive == 0


@pytest.mark.parametrize("tones", [[], [375], [375, 725], [375, 625, 675, 725]])
def test_a_carrier_without_exactly_two_tones_calls_for_braking(tones):
    bench = cleared()
    assert shown(bench, tones, snr_db=20) == STOP
    assert bench.unit.outputs == 0


def test_a_message_is_held_until_the_next_site_is_overdue():
    bench = cleared(cab_overdue_time="10")
    assert shown(bench, [], 95, carrier=0) == CLEAR
    assert shown(bench, [], 10, carrier=0) == STOP
    assert bench.unit.outputs == 0


def test_the_driver_can_acknowledge_but_not_by_holding_the_button():
    bench = Bench(cab_overdue_time="10")
    shown(bench, [], 2, carrier=0)
    bench.board.frame.inputs = ACKNOWLEDGE
    assert shown(bench, [], 90, carrier=0) == STOP
    assert bench.unit.outputs == BRAKE_OFF
    shown(bench, [], 10, carrier=0)
    assert bench.unit.outputs == 0


@pytest.mark.parametrize(
    ("tones", "more", "clear"),
    [
        ([375, 425, 475], {"snr_db": 10}, True),
        ([375], {"carrier": CARRIER_LEVEL / 4}, False),
        ([], {}, False),
        ([325, 425, 475], {}, False),
        ([275, 325, 375], {}, False),
        ([], {"snr_db": -15}, False),
    ],
)
def test_the_track_receiver_proves_its_own_tone(tones, more, clear):
    bench = Bench(role="overlay")
    shown(bench, tones, 20, **more)
    assert bench.unit.outputs == TRACK_CLEAR * clear


def test_two_inputs_pick_one_of_four_aspects():
    aspects = ["stop", "caution", "preliminary-caution", "clear"]
    bench = Bench(role="overlay", **{f"overlay_send{n}": name for n, name in enumerate(aspects)})
    for n, name in enumerate(aspects):
        bench.board.frame.inputs = ASPECT_1 * n
        message = bench.step([375])
        assert Settings().messages()[message - 1] == name
        spectrum = np.abs(np.fft.rfft(bench.board.envelope))
        assert (ENVELOPE_HZ * np.flatnonzero(spectrum > 1000)).tolist() == [
            0,
            *tones_hz(375, message),
        ]


def test_a_broken_aspect_wire_may_not_send_a_less_restrictive_message():
    settings = Settings({"role": "overlay", "overlay_send0": "clear", "overlay_send1": "stop"})
    assert "broken aspect wire" in checks.problems(settings)[0]


def test_the_rails_weaken_the_carrier_and_the_axle_cuts_it_off():
    world = scenario(trains=[train(15, 940)]).world
    t = np.array([0, 500, 990, 1010]) / 22
    far, nearer, over, past = Overlay(0, 400, 25_000).at_coil(world, world.trains[0], t)
    assert 0 < far < nearer / 2 < over / 4
    assert past == 0


def test_a_shunt_anywhere_between_the_terminals_is_seen_and_one_just_outside_is_not():
    places = [-1560 - 40, -1555, -1300, -1160, -750, -340, -100, 55, 60 + 40]
    faults = [
        fault("false-shunt", 1 + 5 * k, 2.5 + 5 * k, position=f"{feet} ft", resistance=0.06)
        for k, feet in enumerate(places)
    ]
    site = crossing(west=1500, role="conventional", overlay=True, island_pickup=1)
    run = simulate(site, faults=faults, duration=44, ballast=4)
    seen = [run.value("track:west", 2.4 + 5 * k) for k in range(len(places))]
    assert seen == [False, *[True] * 7, False]
    assert not any(run.value("track:west", 0.9 + 5 * k) for k in range(len(places)))


@pytest.mark.parametrize(
    ("site", "more", "says"),
    [
        (crossing(overlay=True), {}, 'needs role = "conventional"'),
        (crossing(west=900, fallback=True, overlay=True), {}, "at least 1200 ft"),
        (crossing(), {"cab": {"overlay_frequency": 60}}, "10 to 50 kHz"),
        (crossing(), {"cab": {"message2": "stop"}}, "a name of its own"),
        (
            crossing(),
            {"overlay": [{"position": "0 ft", "heading": "east", "sends": "go"}]},
            "sends is go",
        ),
    ],
)
def test_an_unfit_overlay_is_refused(site, more, says):
    with pytest.raises(InputError, match=says):
        scenario(site, more=more)
