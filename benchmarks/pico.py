"""A whole train on the emulated Pico: the warning at its pin, the worst frame, and the heap."""

from pathlib import Path
from typing import NamedTuple

from benchmarks import SkippedError, require, table
from crossbuck.emulator.debug import post, with_mailbox
from crossbuck.emulator.station import PicoStation, program_for
from crossbuck.errors import DeviceError
from crossbuck.rig import runtimes
from crossbuck.rig.simulation import simulate, stored_files
from crossbuck.site.load import build_scenario
from crossbuck.site.scenario import Scenario
from crossbuck_fw.frame import frames

_CROSSING = {"frequency": 156, "approach_west": "3500 ft", "approach_east": "3500 ft"}
_TRAIN = {"heading": "east", "head": "-3660 ft", "length": "300 ft", "speed": "60 mph"}
_BUDGET = """
def budget(board, unit):
    import gc
    gc.collect()
    free, before = gc.mem_free(), gc.mem_alloc()
    board.wait(); unit.step(); board.wait(); unit.step()
    allocated = gc.mem_alloc() - before
    print("budget", controller.worst_us, free, allocated, "end")
budget(controller.board, controller.unit)
"""


class _Budget(NamedTuple):
    worst_us: int
    free: int
    allocated: int  # by two frames, the driver's share included


def _set_up(duration: float) -> tuple[Scenario, PicoStation]:
    document = {"duration": duration, "crossing": _CROSSING | {"name": "main"}, "train": [_TRAIN]}
    scenario = build_scenario(document | {"track": {"ballast": 10}}, Path("pico"))
    (crossing,) = scenario.crossings
    crossing.settings.set("pickup_delay", "2")
    files = with_mailbox(program_for(scenario, crossing)) | stored_files(scenario, crossing)
    return scenario, PicoStation(scenario, crossing, files).boot()


def _budget(scenario: Scenario, station: PicoStation) -> _Budget:
    post(station.pico, _BUDGET)
    printed = b"".join(station.step(frames(scenario.duration) + k).printed for k in range(1, 8))
    require(not station.pico.resets, "the Pico runs without a reset")
    return _Budget(*map(int, printed.split(b"budget")[1].split()[:3]))


def measure() -> str:
    try:
        runtimes.pico_image()
    except DeviceError as error:
        raise SkippedError(error) from None
    scenario, station = _set_up(51)
    records = list(simulate(scenario, lambda *_: station))
    budget = _budget(scenario, station)

    (warning_s,) = [record.warning_s for record in records if record.warning_s is not None]
    warnings = [record.value for record in records if record.signal == "warning"]
    require(29 <= warning_s <= 32, "a train on the Pico gets 29 to 32 s")
    require(warnings == [False, True, False], "the Pico warns once, and clears behind the train")
    require(budget.worst_us <= 30_000, "the Pico's worst frame takes at most 30 %")
    require(budget.allocated == 0, "the Pico's frame allocates nothing")
    require(budget.free >= 100_000, "the Pico has 100 kB of heap free")
    rows = [
        ("Warning at the relay, set to 30 s", f"{warning_s:.1f} s", "29 to 32 s"),
        ("Worst frame, of 100 ms", f"{budget.worst_us / 1000:.1f} ms", "30 ms or less"),
        ("Allocated by a frame and its driver", f"{budget.allocated} bytes", "0"),
        ("Heap free", f"{budget.free / 1000:.0f} kB", "100 kB or more"),
    ]
    return table(("Figure", "Emulated", "Target"), rows)
