"""Boot. `crossbuck flash` installs the chosen board's folder as the package `board`."""

from board import boot

boot()
