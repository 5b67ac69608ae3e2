"""Wheel pulses at the Pico's pins, through PIO and DMA to a detection point."""

import numpy as np
import pytest

from crossbuck.site.quantities import METRE, MPH
from crossbuck.world.trains import Run, Train
from crossbuck.world.wheels import SOUND, WheelPoint
from crossbuck_boards.common.terminals import WHEEL_SENSORS
from crossbuck_boards.pico.pins import PINS

START = """
    import micropython, time
    from board.wheels import WheelCapture
    from crossbuck_fw.frame import Frame
    from crossbuck_fw.sensing.wheels import DetectionPoint
    capture, frame = WheelCapture(), Frame(0)
    points = DetectionPoint(0, 120), DetectionPoint(1, 120)
    frame.inputs = 48
    capture.restart()
    def take():
        micropython.heap_lock()
        for _ in range(8):
            capture.take(frame.wheels)
            points[0].update(frame)
            points[1].update(frame)
        micropython.heap_unlock()
        print(*[n for p in points for n in (p.count, p.speed, p.flags)])
"""


def damp(pico, levels):
    for bit, name in enumerate(WHEEL_SENSORS):
        pico.drive(PINS[name], not levels >> bit & 1)


def test_no_axle_is_lost_at_125_mph_while_the_flash_is_written(prompt):
    pico = prompt.pico
    damp(pico, 0)
    prompt.run(START)
    train = Train("", 1, -2, 170, Run.steady(125 * MPH))
    times, quarters = WheelPoint("", 0, 0.12 * METRE).quarters(train, np.arange(0, 1, 0.01), False)
    pico.flash.operations = []
    pico.usb.write(b"for k in range(30): open('/scrap', 'wb').write(bytes(4096))\x04")
    pico.run(0.02)
    began = pico.now
    for t, quarter in zip(times, quarters, strict=True):
        pico.run(began + t - pico.now)
        damp(pico, SOUND[quarter] | SOUND[-quarter] << 2)  # point 2 is fitted the other way round
    assert sum(operation.erase for operation in pico.flash.operations) > 5
    assert pico.run_until(lambda: pico.usb.received.endswith(b"\x04>"), 5)
    pico.usb.read()
    forwards, speed, flags, backwards, _, more_flags = map(int, prompt.run("take()").split())
    assert (forwards, 0x10000 - backwards) == (len(train.axles), len(train.axles))
    assert flags == more_flags == 0
    assert speed / 64 == pytest.approx(125 * MPH, rel=0.02)


def test_more_changes_than_the_ring_holds_are_a_defect(prompt):
    damp(prompt.pico, 0)
    prompt.run(START)
    for k in range(600):
        damp(prompt.pico, SOUND[(k + 1) % 4])
        prompt.pico.run(0.0002)
    assert int(prompt.run("take()").split()[2]) & 1
