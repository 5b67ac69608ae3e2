"""Seeded random sites, trains and faults, run in bulk."""
