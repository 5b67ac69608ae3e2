"""How fast the history wears a Pico's flash, and how many erases fall in one frame."""

import os
import subprocess

from benchmarks import ROOT, SkippedError, require, table
from crossbuck.errors import DeviceError
from crossbuck.rig import runtimes

_DAYS, _TRAINS, _EVENTS = 365, 200, 50
_BLOCKS = 352
_PROGRAM_BYTES = 400 * 1024  # more than the firmware takes; littlefs never moves it
_ENDURANCE = 100_000  # erases of a block, for the Pico's W25Q16JV


def measure() -> str:
    try:
        micropython = runtimes.micropython()
    except DeviceError as error:
        raise SkippedError(str(error)) from None
    sizes = map(str, (_DAYS, _TRAINS, _EVENTS, _BLOCKS, _PROGRAM_BYTES))
    printed = subprocess.check_output(
        [micropython, "-X", "heapsize=8M", ROOT / "benchmarks" / "flash_life_unit.py", *sizes],
        env=os.environ | {"MICROPYPATH": str(ROOT / "firmware")},
    )
    total, most_worn, *frames_with = map(int, printed.split())
    writes = _DAYS * (_TRAINS + _EVENTS)
    years = _ENDURANCE / most_worn * _DAYS / 365
    most = max(erases for erases, frames in enumerate(frames_with) if frames)
    require(years > 20, "the flash lasts 20 years at 200 trains a day")
    require(most <= 2, "a write to the history puts at most two erases in a frame")
    return table(
        ("Figure", "Value"),
        [
            ("Erases for each record", f"{total / writes:.2f}"),
            ("Erases of the most worn block, in a year", most_worn),
            ("Life of that block", f"{years:.0f} years"),
            (
                "Life with a write every minute, the most allowed",
                f"{years * writes / _DAYS / 1440:.0f} years",
            ),
            ("Most erases in one frame", f"{most}, in {frames_with[most]} of {writes} writes"),
        ],
    )
