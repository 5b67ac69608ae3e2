"""A whole train on the emulated Pico: the warning at its pin, the worst frame, and the heap."""

from pathlib import Path

from benchmarks import SkippedError, require, table
from crossbuck.emulator.debug import post, with_mailbox
from crossbuck.emulator.station import PicoStation
from crossbuck.errors import DeviceError
from crossbuck.flashing.boards import PICO
from crossbuck.flashing.bundle import bundle
from crossbuck.rig import runtimes
from crossbuck.rig.records import Record
from crossbuck.rig.simulation import simulate, stored_files
from crossbuck.site.load import build_scenario
from crossbuck_fw.frame import frames

_TRAIN = {"heading": "east", "head": "-3660 ft", "length": "300 ft", "speed": "60 mph"}
_BUDGET = """
import gc
board, unit = controller.board, controller.unit
gc.collect()
free = gc.mem_free()
gc.disable()
before = gc.mem_alloc()
board.wait(); unit.step(); board.wait(); unit.step()
after = gc.mem_alloc()
gc.enable()
print("budget", controller.worst_us, free, after - before, "end")
"""


def _run(island_hz: int, duration: float) -> tuple[list[Record], list[int]]:
    """The records; then the worst frame in µs, and the bytes free and allocated by two frames."""
    crossing = {"frequency": 156, "approach_west": "3500 ft", "approach_east": "3500 ft"}
    crossing |= {"name": "main", "island_frequency": island_hz, "pickup_delay": 2}
    document = {"duration": duration, "crossing": crossing, "train": [_TRAIN]}
    scenario = build_scenario(document | {"track": {"ballast": 10}}, Path("pico"))
    files = with_mailbox(bundle(PICO)) | stored_files(scenario, scenario.crossings[0])
    station = PicoStation(scenario, scenario.crossings[0], files)
    records = list(simulate(scenario, lambda *_: station))
    post(station.pico, "def budget():" + _BUDGET.replace("\n", "\n ") + "\nbudget()")
    printed = b"".join(station.step(frames(duration) + k).printed for k in range(1, 8))
    return records, [int(word) for word in printed.split(b"budget")[1].split()[:3]]


def measure() -> str:
    try:
        runtimes.pico_image()
    except DeviceError as error:
        raise SkippedError(error) from None
    records, (worst_us, free, allocated) = _run(4900, 52)
    _, (fast_us, fast_free, _) = _run(8900, 12)
    (warning_s,) = [record.warning_s for record in records if record.warning_s is not None]
    warnings = [record.value for record in records if record.signal == "warning"]
    require(29 <= warning_s <= 32, "a train on the Pico gets 29 to 32 s")
    require(warnings == [False, True, False], "the Pico warns once, and clears behind the train")
    require(worst_us <= 30_000, "the Pico's worst frame takes at most 30 %")
    require(allocated == 0, "the Pico's frame allocates nothing")
    require(free >= 100_000, "the Pico has 100 kB of heap free")
    rows = [
        ("Warning at the relay, set to 30 s, at 60 mph", f"{warning_s:.1f} s", "29 to 32 s"),
        ("Worst frame, of 100 ms", f"{worst_us / 1000:.1f} ms", "30 ms or less"),
        ("Allocated by a frame and its driver", f"{allocated} bytes", "0"),
        ("Heap free", f"{free / 1000:.0f} kB", "100 kB or more"),
        ("Worst frame at the fastest sample rate", f"{fast_us / 1000:.1f} ms", ""),
        ("Heap free at the fastest sample rate", f"{fast_free / 1000:.0f} kB", ""),
    ]
    return table(("Figure", "Emulated", "Target"), rows)
