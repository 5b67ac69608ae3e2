"""A board with no hardware, for CPython and the unix port of MicroPython."""
