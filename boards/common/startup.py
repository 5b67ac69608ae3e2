"""From power-on to the main loop. The program never ends: whatever stops it resets the chip."""

import micropython
from machine import WDT
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from crossbuck_fw.frame import Board

    from .resets import Resets

# The watchdog's times. Every output is down until the first frame, so a start may take longer.
RUNNING_MS = const(1800)
STARTING_MS = const(8000)
_SETTLED_FRAMES = const(600)


def start(resets: "Resets", make_board: "Callable[[str], Board]") -> None:
    """`make_board` is given the cause of this start."""
    cause = resets.begin()
    if cause is None:
        print("Crossbuck has stopped, and warns. Flash it, or press Ctrl-D to start it.")
        return
    try:
        WDT(timeout=STARTING_MS)
        if hasattr(micropython, "alloc_emergency_exception_buf"):  # some ports have a fixed one
            micropython.alloc_emergency_exception_buf(256)  # for a traceback with the heap locked
        _run(resets, make_board(cause))
    except BaseException as error:  # a soft reset, too, would leave DMA writing to the new heap
        resets.crash(error)


def _run(resets: "Resets", board: "Board") -> None:
    from crossbuck_fw.service.selfcheck import check

    faults, findings = check(board.folder, board.kernel)
    del check
    from crossbuck_fw.service.controller import Controller

    controller = Controller(board, faults)
    for finding in findings:
        controller.history.event(finding)
    for _ in range(_SETTLED_FRAMES):
        controller.tick()
    resets.settled()
    controller.run()
