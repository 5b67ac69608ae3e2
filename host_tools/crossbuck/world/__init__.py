"""Rails, ballast, shunts, trains and interference. It knows nothing of the firmware."""
