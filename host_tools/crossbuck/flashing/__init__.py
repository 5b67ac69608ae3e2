"""From source to a running board: the compiled bundle, a UF2 image, and flashing over USB."""
