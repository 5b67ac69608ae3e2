"""What each part of a crossing takes of the Pico's heap, so that a set that will not fit is refused.

The sizes were measured on the emulator, to about 1 kB, and the parts' are rounded up. `make bench`
holds the heaviest sets to them. A set that one release has taken, every later one must take too.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from crossbuck_fw.service.settings import Settings

_PLAIN_FREE = 108_300  # with a predictor and its island, and no other part
_KEPT_FREE = 60_000  # for the console, which takes up to 45 kB while it calibrates
_FREE_TO_RESTART = 85_000  # with less, the console leaves too few whole pieces to build a unit in


def parts(settings: "Settings", rate_hz: int, channels: int) -> "dict[str, int]":
    """The bytes of each part that is in use. The other roles have no predictor, and always fit."""
    if settings.role != "crossing":
        return {settings.role: 10_000}
    wiring, west, east = settings.wiring(), settings.approach_west, settings.approach_east
    ports, peers = wiring.ports, len(set(settings.peers()))
    sidings = sum([entry[2] for side in (-1, 1) for entry in settings.axle_entries(side)])
    axles = 31_000 + 1500 * sidings + 2000 * bool(settings.axle_peers())
    daxes = len(settings.downstream())
    sizes = {
        "axle_counters": settings.axle_counters * (axles + 300 * daxes),
        "second_receiver": (channels > 2) * (4500 + rate_hz * 104 // 100),
        "bidax": (settings.bidax != "off") * 9800,
        "the link": bool(ports) * (8000 + 1800 * (ports == 3) + 300 * peers),
        "DAX and UAX": settings.has_neighbours() * (5200 + 700 * daxes),
        "fallback": settings.fallback * 7400,
        "this island_frequency": (rate_hz - 16000) * 172 // 100,
        "unequal approaches": (0 < min(west, east) < max(west, east)) * 4400,
        "road_devices": settings.road_devices * 3300,
        "protected_output": settings.protected_output * 1100,
        "advance_preemption": bool(settings.advance_preemption) * 1000,
    }
    return {part: size for part, size in sizes.items() if size}


def free(sizes: "dict[str, int]") -> int:
    return _PLAIN_FREE - sum(sizes.values())


def can_restart(sizes: "dict[str, int]") -> bool:
    return free(sizes) >= _FREE_TO_RESTART


def problems(sizes: "dict[str, int]") -> "list[str]":
    over = _KEPT_FREE - free(sizes)
    if over <= 0:
        return []
    largest = sorted(sizes, key=lambda part: -sizes[part])
    listed = ", ".join(["%s %d kB" % (part, (sizes[part] + 999) // 1000) for part in largest])
    return [
        "these settings need %d kB more memory than a Pico has to spare. Do without some of: %s."
        % ((over + 999) // 1000, listed)
    ]
