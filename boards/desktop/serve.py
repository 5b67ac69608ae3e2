"""Runs a desktop unit on standard input and output: `micropython -m ...serve FOLDER FRONT_END...`."""

import sys

import crossbuck_fw.unit  # noqa: F401 - first, since nested imports can exhaust MicroPython's stack
from crossbuck_boards.desktop.exchange import DesktopUnit, pack, unpack


def main() -> None:
    unit = DesktopUnit(sys.argv[1], [float(word) for word in sys.argv[2:]])
    while stimulus := unpack(sys.stdin.buffer.read):
        sys.stdout.buffer.write(pack(unit.exchange(stimulus)))


main()
