"""A whole unit on MicroPython, with one UART on a terminal: FOLDER PORT DESCRIPTOR FRAMES.

It reads its rails from FOLDER/readings, and prints its faults and Bi-DAX bits each frame.
"""

import select
import sys
import time

import crossbuck_fw.unit  # noqa: F401 - first, since nested imports can exhaust MicroPython's stack
from crossbuck_boards.desktop.exchange import DesktopUnit, unwords, words
from crossbuck_fw.service.report import FIELDS

folder = sys.argv[1]
port, descriptor, frames = map(int, sys.argv[2:])
unit = DesktopUnit(folder, [5, 1, 0, 0])
with open(folder + "readings", "rb") as readings, open(descriptor, "r+b") as line:
    waiting = select.poll()
    waiting.register(line, select.POLLIN)
    print("ready")
    sys.stdin.readline()
    began = time.ticks_ms()
    for frame in range(frames):
        time.sleep_ms(max(0, 40 * frame - time.ticks_diff(time.ticks_ms(), began)))
        received = [b"", b""]
        while any(events & select.POLLIN for _, events in waiting.poll(0)):
            received[port] += line.read(1)
        answer = unit.exchange([words([0, 0]), readings.read(24), b"", b""] + received)  # noqa: RUF005
        line.write(answer[2 + port])
        row = unwords(answer[0])
        print(row[FIELDS.index("faults")], row[FIELDS.index("bidax")])
