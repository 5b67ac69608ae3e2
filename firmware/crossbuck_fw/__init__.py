"""Crossbuck firmware: one body of code for MicroPython and CPython. unit.py is the place to start."""

VERSION = "0.1.0"
