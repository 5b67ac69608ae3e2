"""One unit's settings, and what follows from them. declared.py says what each one is."""

from binascii import crc32

from ..wiring import (
    ACKNOWLEDGE,
    ASPECT_1,
    BIDAX_IN,
    BIDAX_OUT,
    BRAKE_OFF,
    DAX_CLEAR,
    GATE_DOWN,
    PREEMPTION_CLEAR,
    PROTECTED,
    ROAD_DEVICES,
    TRACK_CLEAR,
    TRACK_EAST,
    TRACK_WEST,
    UAX_EAST,
    UAX_WEST,
    WHEEL_STEADY,
    Wiring,
)
from .declared import DECLARED, MESSAGES, MOST_DAX, MOST_SIDINGS, Defaults, find

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .declared import Places


class Downstream:
    """One of the unit's DAX predictions: the settings dax1_name, dax1_offset and so on."""

    def __init__(self, settings: "Settings", slot: int) -> None:
        prefix = "dax%d_" % (slot + 1)
        self.slot = slot
        self.name: str = getattr(settings, prefix + "name") or prefix[:-1]
        self.offset: int = getattr(settings, prefix + "offset")
        self.warning_time: float = getattr(settings, prefix + "warning_time")
        self.approach: int = getattr(settings, prefix + "approach")
        self.address: int = getattr(settings, prefix + "address")


class Settings(Defaults):
    def __init__(self, texts: "dict[str, str] | None" = None) -> None:
        for name, text in (texts or {}).items():
            self.set(name, text)

    def set(self, name: str, text: str) -> None:
        setting = find(name)
        value = setting.parse(text)
        if value != getattr(self, setting.name):  # the class holds the defaults, once for all
            setattr(self, setting.name, value)

    def text(self, name: str) -> str:
        setting = find(name)
        return setting.show(getattr(self, setting.name))

    def texts(self) -> "dict[str, str]":
        return {setting.name: self.text(setting.name) for setting in DECLARED}

    def changed(self) -> "list[str]":
        """The names of the settings that are not at their default."""
        return [s.name for s in DECLARED if self.text(s.name) != s.show(s.default)]

    def check_number(self) -> str:
        """Defaults are left out, so that a release that adds a setting does not change it."""
        lines = sorted(["%s=%s\n" % (name, self.text(name)) for name in self.changed()])
        return "%08X" % crc32("".join(lines).encode())

    def wiring(self) -> Wiring:
        wiring = Wiring()
        wiring.second_receiver = self.second_receiver
        wiring.inputs |= (UAX_WEST if self.uax_west else 0) | (UAX_EAST if self.uax_east else 0)
        wiring.outputs |= PREEMPTION_CLEAR if self.advance_preemption else 0
        for dax in self.downstream():
            wiring.outputs |= 0 if dax.address else DAX_CLEAR << dax.slot
        if self.bidax != "off" and not self.bidax_address:
            wiring.inputs |= BIDAX_IN
            wiring.outputs |= BIDAX_OUT
        wiring.inputs |= BIDAX_IN if self.role == "switch" else 0
        self._wire_the_trackside(wiring)
        local = [slot for address, slot in self.axle_places() if not address]
        for slot in (0, 1) if self.role == "head" else local:
            wiring.wheel_points = True
            wiring.inputs |= WHEEL_STEADY << slot
        linked = self.peers() + self.axle_heads() + self.axle_peers()
        wiring.ports = 3 if self.link_relay else sum({1 << port for _, port in linked})
        return wiring

    def _wire_the_trackside(self, wiring: Wiring) -> None:
        if self.role == "conventional" or self.fallback:
            wiring.inputs |= TRACK_WEST | TRACK_EAST
        if self.road_devices:
            wiring.outputs |= ROAD_DEVICES
            wiring.inputs |= GATE_DOWN
        wiring.outputs |= PROTECTED if self.protected_output else 0
        if self.role == "overlay":
            wiring.outputs = TRACK_CLEAR
            wiring.overlay_tone = wiring.second_receiver = True
            for n in (1, 2, 3):
                wiring.inputs |= ASPECT_1 * n if getattr(self, "overlay_send%d" % n) else 0
        elif self.role == "cab":
            wiring.outputs, wiring.second_receiver = BRAKE_OFF, True
            wiring.inputs |= ACKNOWLEDGE

    def messages(self) -> "list[str]":
        return [getattr(self, "message%d" % (n + 1)).lower() for n in range(MESSAGES)]

    def overlay_sends(self) -> "list[int]":
        """For each state of the two aspect inputs, a place in `messages`, or -1 for no cab tones."""
        names = self.messages()
        sends = [getattr(self, "overlay_send%d" % n).lower() for n in range(4)]
        sends[3] = sends[3] or sends[2] or sends[1]
        sends = [name or sends[0] for name in sends]
        return [names.index(name) if name in names else -1 for name in sends]

    def downstream(self) -> "list[Downstream]":
        return [dax for dax in [Downstream(self, slot) for slot in range(MOST_DAX)] if dax.offset]

    def peers(self) -> "list[tuple[int, int]]":
        """Each address that it exchanges messages with, and the UART: 0 to the west, 1 to the east."""
        east = int(self.bidax_offset > 0)
        peers = [(dax.address, int(dax.offset > 0)) for dax in self.downstream()]
        peers += [(address, 0) for address in self.uax_west_from]
        peers += [(address, 1) for address in self.uax_east_from]
        if self.bidax != "off":
            peers += [(self.bidax_address, east), (self.switch_address, 1 - east)]
        if self.role == "switch":
            peers += [(self.switch_west_address, 0), (self.switch_east_address, 1)]
        return [peer for peer in peers if peer[0]]

    def is_daxed_from(self, side: str) -> bool:
        return bool(getattr(self, "uax_" + side) or getattr(self, "uax_%s_from" % side))

    def axle_entries(self, side: int) -> "list[tuple[Places, int, bool]]":
        """Each way into the west (-1) or east (1) approach: its points, its feet from the island,
        and whether it is a siding. The termination is first."""
        feet = self.approach_east if side > 0 else self.approach_west
        entries = [(self.axle_east if side > 0 else self.axle_west, feet, False)]
        for n in range(1, MOST_SIDINGS + 1):
            offset = side * getattr(self, "axle_siding%d_offset" % n)
            if offset > 0:
                entries.append((getattr(self, "axle_siding%d_points" % n), offset, True))
        return entries if feet else []

    def axle_places(self) -> "list[tuple[int, int]]":
        """Every detection point that this unit evaluates."""
        if not self.axle_counters and self.role != "evaluator":
            return []
        places = list(self.axle_island_west + self.axle_island_east)
        for entry in self.axle_entries(-1) + self.axle_entries(1):
            places += entry[0]
        return places

    def axle_heads(self) -> "list[tuple[int, int]]":
        """Each head's address and UART."""
        peers = self.axle_peers_west + self.axle_peers_east
        heads = {address for address, _ in self.axle_places() if address and address not in peers}
        return [(address, int(self.axle_uart == "east")) for address in sorted(heads)]

    def axle_peers(self) -> "list[tuple[int, int]]":
        if not self.axle_counters and self.role not in ("head", "evaluator"):
            return []
        return [(a, 0) for a in self.axle_peers_west] + [(a, 1) for a in self.axle_peers_east]

    def has_neighbours(self) -> bool:
        return (
            bool(self.downstream() or self.peers())
            or self.uax_west
            or self.uax_east
            or self.bidax != "off"
        )

    def same_track_circuit(self, other: "Settings") -> bool:
        """Does a calibration made under these settings hold under the others?"""
        return all([self.text(name) == other.text(name) for name in _CALIBRATED_FOR])


_CALIBRATED_FOR = (
    "frequency",
    "island_frequency",
    "approach_west",
    "approach_east",
    "island",
    "rail_inductance",
    "transmit_level",
)
