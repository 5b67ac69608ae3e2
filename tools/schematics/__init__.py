"""Draws the front end from its netlists, and lists its parts. `make docs` runs it."""
