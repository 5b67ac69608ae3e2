"""Boot. `crossbuck flash` installs the chosen board's folder as the package `board`."""

import micropython

micropython.kbd_intr(-1)  # first of all: each script starts with Ctrl-C armed again

from board.startup import boot  # noqa: E402

boot()
