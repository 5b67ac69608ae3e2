"""Impedance to feet, feet a second and an occupied island."""
