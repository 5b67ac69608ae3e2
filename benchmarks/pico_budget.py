"""What a running emulated Pico has to spare, for the benchmarks that ask."""

from collections.abc import Callable
from typing import NamedTuple

from benchmarks import SkippedError, require
from crossbuck.emulator.debug import post, with_mailbox
from crossbuck.emulator.station import PicoStation, program_for
from crossbuck.errors import DeviceError
from crossbuck.rig import runtimes
from crossbuck.rig.simulation import stored_files
from crossbuck.site.scenario import Scenario

_ASK = """
def budget(board, unit):
    import gc
    controller.console.put_away()
    gc.collect()
    free, before = gc.mem_free(), gc.mem_alloc()
    board.wait(); unit.step(); board.wait(); unit.step()
    allocated = gc.mem_alloc() - before
    controller.seal.close()
    print("budget", controller.worst_us, free, allocated, "end")
budget(controller.board, controller.unit)
"""


class Budget(NamedTuple):
    worst_us: int
    free: int  # with the console idle
    allocated: int  # by two frames, the driver's share included


def first_crossing(scenario: Scenario) -> PicoStation:
    try:
        runtimes.pico_image()
    except DeviceError as error:
        raise SkippedError(error) from None
    crossing = scenario.crossings[0]
    files = with_mailbox(program_for(scenario, crossing)) | stored_files(scenario, crossing)
    return PicoStation(scenario, crossing, files).boot()


def budget(station: PicoStation, step: Callable[[int], bytes]) -> Budget:
    """`step` runs the next frame, counted from 1, and returns what was printed."""
    post(station.pico, _ASK)
    printed = b"".join(map(step, range(1, 8)))
    require(not station.pico.resets, "the Pico runs without a reset")
    return Budget(*map(int, printed.split(b"budget")[1].split()[:3]))
