"""Samples to impedance."""
