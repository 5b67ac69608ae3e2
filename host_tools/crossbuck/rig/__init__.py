"""Joins real firmware to a world or a capture, on any target."""
