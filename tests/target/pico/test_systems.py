"""Axle counters, conventional control, the overlay and the cab, at the Pico's pins."""

import numpy as np

from benchmarks import systems_pico
from crossbuck.emulator.adc import convert
from crossbuck.emulator.circuits import Relay
from crossbuck_boards.pico.pins import PINS

_PWM_CC = 0x4005000C
_ENVELOPE = PINS["overlay-envelope"] - PINS["voltage"]
START = """
    import gc, micropython
    gc.threshold(30000)
    from crossbuck_fw.service.settings import Settings
    from crossbuck_fw.roles import build_unit
    from board.driver import Pico
    board = Pico("test")
    def start(**texts):
        global unit
        settings = Settings(texts)
        board.start(settings)
        unit = build_unit(settings, None, board, 0)
    def run(frames):
        for _ in range(frames):
            board.wait()
            micropython.heap_lock()
            unit.step()
            micropython.heap_unlock()
        print(unit.faults, unit.features[0].word())
"""


def test_the_road_devices_follow_a_track_circuit_and_fall_without_the_program(prompt):
    pico = prompt.pico
    names = ("warning", "gate", "lamp-left", "lamp-right", "bell")
    road, gate, left, right, bell = relays = [Relay(pico, PINS[name]) for name in names]
    pico.drive(PINS["track-west"], True)
    pico.drive(PINS["track-east"], True)
    prompt.run(START, within=10)
    quick = "gate_delay='3', gate_time='5', pickup_delay='2', island_pickup='1'"
    prompt.run(f"start(role='conventional', road_devices='on', {quick}); run(75)", within=12)
    assert all(relay.up for relay in relays)

    pico.drive(PINS["track-west"], None)
    pico.usb.write(b"run(40)\x04")
    assert pico.run_until(lambda: not bell.up, 0.5)
    began, seen = pico.now, set()
    while gate.up:
        assert pico.now - began < 3.3
        seen.add((left.up, right.up))
        pico.run(0.02)
    assert pico.now - began > 2.95
    assert {(True, False), (False, True)} <= seen
    assert not road.up

    pico.run(1.5)
    assert not any(relay.up for relay in relays)


def test_axle_counters_count_a_train_in_by_the_wheel_pins_and_the_link():
    _, response = systems_pico.run(systems_pico.site("axle counters"))
    assert response.report.axles == 0b010101
    assert not response.relays


def envelope_at_the_pin(pico, hz):
    """The fundamental of the PWM, for each level that DMA is stepping into it."""
    pwm = pico.chip.pwm.channels[PINS["overlay-tone"] >> 1 & 7]
    assert abs(125e6 / (pwm.top + 1) / (pwm.div / 16) / hz - 1) < 0.001
    laps = [channel.lap() for channel in pico.dma.streams]
    (lap,) = [lap for lap in laps if lap and lap.register == _PWM_CC + 0x14 * pwm.index]
    sizes = np.sin(np.pi * lap.levels / (pwm.top + 1))
    return lambda t: sizes[(t / lap.step_s).astype(int) % len(sizes)]


def test_what_an_overlay_sends_clears_its_own_circuit_and_is_read_by_a_cab(prompt):
    pico = prompt.pico
    track, brake = Relay(pico, PINS["track"]), Relay(pico, PINS["brake"])

    def receive(envelope, gain):
        pico.adc.inputs = lambda channel, t: convert(
            2 * gain * envelope(t) - 1 if channel == _ENVELOPE else 0 * t
        )

    pico.drive(PINS["aspect1"], True)
    prompt.run(START, within=10)
    prompt.run("start(role='overlay', overlay_send0='stop', overlay_send1='caution'); run(2)", 10)
    envelope = envelope_at_the_pin(pico, 25_000)
    assert not track.up
    receive(envelope, 0.8)
    prompt.run("run(14)")
    assert track.up
    receive(envelope, 0.05)
    prompt.run("run(4)")
    assert not track.up

    prompt.run("start(role='cab'); run(2)", 10)
    assert not brake.up
    receive(envelope, 0.5)
    assert prompt.run("run(8)") == "0 9"
    assert brake.up
    receive(lambda t: 0.5 + 0 * t, 0.5)
    assert prompt.run("run(10)").endswith(" 1")
    assert not brake.up
