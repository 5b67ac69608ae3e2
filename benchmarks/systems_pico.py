"""Axle counters on the emulated Pico, alone and with all else that its pins allow: time and heap."""

from pathlib import Path
from typing import Any

from benchmarks import SkippedError, require, table
from crossbuck.emulator.debug import post, with_mailbox
from crossbuck.emulator.station import PicoStation, program_for
from crossbuck.errors import DeviceError
from crossbuck.rig import runtimes
from crossbuck.rig.lineside import Lineside
from crossbuck.rig.simulation import stored_files
from crossbuck.rig.wheels import COUNT_FROM, RESET_FRAME
from crossbuck.site.load import build_scenario

# It is over the west termination and the whole island as the counting begins.
_TRAIN = {"heading": "east", "head": "1000 ft", "length": "4500 ft", "speed": "60 mph"}
_SITE = {"name": "main", "frequency": 156, "axle_counters": True}
_SITE |= {"approach_west": "3500 ft", "approach_east": "3500 ft"}
_ALL: dict[str, Any] = {"approach_east": "3000 ft", "axle_voting": True, "second_receiver": True}
_ALL |= {"axle_siding1_offset": "-900 ft", "axle_siding2_offset": "900 ft"}
_ALL |= {"advance_preemption": 5, "bidax": "vital-io", "bidax_offset": "3000 ft"}
_ALL |= {f"dax{n}_offset": f"{500 * n} ft" for n in range(1, 5)}
CASES = {
    "Axle counters": {},
    "With voting, two sidings, four DAX, Bi-DAX, preemption and a second receiver": _ALL,
}
_BOOT_FRAMES, _BUSY_FRAMES = 60, 15
_ASK = "import gc; gc.collect(); print('budget', controller.worst_us, gc.mem_free(), 'end')"


def budget(more: dict[str, Any]) -> tuple[int, int] | None:
    """The worst frame in µs, and the bytes free; or None if the unit did not keep running."""
    site = build_scenario({"crossing": _SITE | more, "train": [_TRAIN]}, Path("pico"))
    crossing, lineside = site.crossings[0], Lineside(site)
    station = PicoStation(
        site, crossing, with_mailbox(program_for(site, crossing)) | stored_files(site, crossing)
    )
    printed = b""
    for frame in range(RESET_FRAME - _BOOT_FRAMES, COUNT_FROM + _BUSY_FRAMES + 5):
        if frame == COUNT_FROM + _BUSY_FRAMES:
            post(station.pico, _ASK)
        response = lineside.step("main", station, frame)
        lineside.take("main", response)
        lineside.end_frame(frame)
        printed += response.printed
        if station.pico.resets:
            lineside.close()
            return None
    lineside.close()
    require(response.report.axles == 0b010101, "the Pico counts a train into all three sections")
    worst_us, free = printed.split(b"budget")[1].split()[:2]
    return int(worst_us), int(free)


def measure() -> str:
    try:
        runtimes.pico_image()
    except DeviceError as error:
        raise SkippedError(error) from None
    rows = []
    for name, more in CASES.items():
        found = budget(more)
        require(found is not None, f"{name}: it runs on the Pico")
        if found is None:
            rows.append((name, "does not start", "does not start"))
            continue
        worst_us, free = found
        require(worst_us <= 60_000, f"{name}: the worst frame takes at most 60 %")
        require(free >= 60_000, f"{name}: 60 kB of heap is free")
        rows.append((name, f"{worst_us / 1000:.1f} ms", f"{free / 1000:.0f} kB"))
    return table(("Settings", "Worst frame; target 60 ms", "Heap free; target 60 kB"), rows)
