"""A unit at the other end of a serial port, and an emulated one to stand there."""
