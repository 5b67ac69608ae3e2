"""All that runs between frames, where floats and allocation are allowed."""
