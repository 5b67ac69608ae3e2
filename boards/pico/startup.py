"""From power-on to the main loop. The program never ends: whatever stops it resets the chip."""

import gc
import sys

import machine
import micropython
from micropython import const

from . import resets

_SETTLED_FRAMES = const(600)
# Collecting early keeps what lasts at the bottom of the heap, and the top free for a larger ring.
_COLLECT_BYTES = const(24_000)


def boot() -> None:
    cause = resets.begin()
    if cause is None:
        print("Crossbuck has stopped, and warns. Flash it, or press Ctrl-D to start it.")
        return
    try:
        machine.WDT(timeout=resets.STARTING_MS)
        _run(cause)
    except BaseException as error:  # a soft reset, too, would leave DMA writing to the new heap
        resets.crash(error)


def _run(cause: str) -> None:
    gc.threshold(_COLLECT_BYTES)
    micropython.alloc_emergency_exception_buf(256)  # for a traceback while the heap is locked
    faults, findings = _check()
    from crossbuck_fw.service.controller import Controller

    from .driver import Pico

    controller = Controller(Pico(cause), faults)
    for finding in findings:
        controller.history.event(finding)
    for _ in range(_SETTLED_FRAMES):
        controller.tick()
    resets.settled()
    controller.run()


def _check() -> "tuple[int, list[str]]":
    """It is wanted only once, so its code is then given back to the heap."""
    from crossbuck_fw import service
    from crossbuck_fw.service import selfcheck

    from .thumb import correlate

    found = selfcheck.check("/", correlate)
    del sys.modules[selfcheck.__name__]
    delattr(service, "selfcheck")
    return found
