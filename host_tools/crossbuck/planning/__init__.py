"""Plans a line: warning times, approaches, frequencies and DAX."""
