"""Every setting, declared once. The console, the site file and docs/settings.md all read this."""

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
from .setting import Setting, SettingError, addresses, choice, label, number, points, switch

TYPE_CHECKING = False
if TYPE_CHECKING:
    Places = tuple[tuple[int, int], ...]  # detection points, each as an address and a slot

MOST_DAX = 6
MOST_SIDINGS = 2
_MESSAGES = (
    "stop crossing-failed limit-5 limit-10 limit-15 limit-20 limit-25 limit-30 caution limit-40"
    " limit-50 preliminary-caution limit-60 limit-70 limit-80 limit-90 limit-100 limit-110"
    " limit-125 crossing-protected clear"
)
MESSAGES = 21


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


class Settings:
    # fmt: off
    name: str = label("crossing", "What the unit calls its crossing and its track")
    role: str = choice(("crossing", "switch", "head", "evaluator", "conventional", "overlay", "cab"), "What the unit is for")
    frequency: float = number(156, "Hz", (50, 1000), "The carrier", 1)
    island_frequency: float = number(4900, "Hz", (2000, 21000), "The island tone")
    mains: float = number(60, "Hz", (16, 60), "The mains frequency, whose harmonics are rejected", 1)
    approach_west: int = number(3000, "ft", (0, 12000), "Transmitter's wires to the west termination; 0 at an insulated joint")
    approach_east: int = number(3000, "ft", (0, 12000), "Receiver's wires to the east termination; 0 at an insulated joint")
    island: int = number(120, "ft", (30, 1000), "Between the transmitter's wires and the receiver's")
    rail_inductance: float = number(0.5, "mH/kft", (0.25, 1), "Of the loop that the two rails make", 3)
    least_ballast: float = number(0, "ohm.kft", (0, 1000), "The wettest ballast expected; 0 if unknown", 1)
    line_speed: float = number(0, "mph", (0, 150), "Of the fastest train; 0 if unknown", 1)
    warning_time: float = number(30, "s", (20, 90), "How long before a train arrives the warning starts", 1)
    prediction: str = choice(("combined", "zero-crossing", "arrival-time", "second-order"), "The test that starts the warning")
    minimum_distance: int = number(98, "ft", (0, 2000), "A train this near warns, unless it is leaving (30 m)")
    positive_start: int = number(0, "ft", (0, 12000), "An inbound or standing train this near warns, in case it accelerates; 0 for none")
    positive_start_time: float = number(0, "s", (0, 3600), "How long it may stand there before the road is released; 0 for ever")
    pickup_delay: float = number(8, "s", (2, 500), "How long all must be well before a warning ends, unless the train has passed", 1)
    island_pickup: float = number(2, "s", (1, 10), "How long the island must be empty before it is clear", 1)
    loss_of_shunt_time: float = number(300, "s", (30, 3600), "How long the warning holds after a vanished train was due")
    low_ez_time: float = number(3600, "s", (60, 86400), "How long a train may stand in the approach before it is taken for a false shunt")
    phase_tolerance: float = number(0.25, "deg", (0, 5), "The front end's phase error, taken in the direction of a nearer train", 2)
    advance_preemption: float = number(0, "s", (0, 60), "How long the preemption output leads the warning; 0 for no such output", 1)
    second_receiver: bool = switch("A second receiver, 100 ft west of the transmitter, tells which side a train is on")

    uax_west: bool = switch("The UAX input from the west must be energised, or the road warns")
    uax_east: bool = switch("The UAX input from the east must be energised, or the road warns")
    uax_west_from: "tuple[int, ...]" = addresses("Units to the west that DAX this one over the link")
    uax_east_from: "tuple[int, ...]" = addresses("Units to the east that DAX this one over the link")
    address: int = number(0, "", (0, 254), "This unit on the link; 0 for none")
    line_number: int = number(1, "", (1, 65535), "The same in all the units of one installation, and in no other")
    link_relay: bool = switch("Packets for other units are passed on, from each UART to the other")
    link_timeout: float = number(2.5, "s", (1, 10), "How old a message may be, counting both ways, before it is silence", 1)

    bidax: str = choice(("off", "vital-io", "pso"), "How this unit and its partner tell each other of trains")
    bidax_offset: int = number(0, "ft", (-30000, 30000), "From this island's middle to the partner's; east is positive")
    bidax_address: int = number(0, "", (0, 254), "The partner on the link; 0 for the Bi-DAX input and output")
    stick_ez: int = number(5, "", (5, 100), "A ringing train inside this EZ sets the partner's stick")
    approach_clear_ez: int = number(80, "", (5, 95), "Above this EZ the approach counts as clear")
    approach_clear_time: float = number(15, "s", (1, 600), "How long a stick outlasts a train that has left the approach")
    stick_release_time: float = number(600, "s", (30, 3600), "How long a stick outlasts all motion")
    switch_address: int = number(0, "", (0, 254), "The switch between the pair, whose PSO is on the other UART; 0 for none")
    switch_west_address: int = number(0, "", (0, 254), "In the switch role: the pair's west unit")
    switch_east_address: int = number(0, "", (0, 254), "In the switch role: the pair's east unit")

    axle_counters: bool = switch("Axles are counted too, so that a train that does not shunt is warned for")
    axle_west: "Places" = points("201.1 201.2", "The detection points at the west termination")
    axle_island_west: "Places" = points("local.1 203.1", "Those at the island's west end")
    axle_island_east: "Places" = points("local.2 203.2", "Those at the island's east end")
    axle_east: "Places" = points("202.1 202.2", "Those at the east termination")
    axle_uart: str = choice(("west", "east"), "The UART that the heads' counts come in on")
    axle_peers_west: "tuple[int, ...]" = addresses("Evaluators on the west UART that take this unit's counts; in an evaluator, its crossing")
    axle_peers_east: "tuple[int, ...]" = addresses("The same, on the east UART")
    axle_threshold: int = number(2, "axles", (0, 16), "Of two points that differ by more than this, the one that counted more is selected")
    axle_start_time: float = number(120, "s", (0, 3600), "After a restart, how long the track must read clear before the counts reset themselves; 0 for never")
    axle_acceleration: float = number(0, "ft/s2", (0, 5), "What a counted train that the predictor cannot see is assumed to be gaining", 2)
    wheel_spacing: int = number(120, "mm", (50, 230), "Between the two sensors of a detection point")

    fallback: bool = switch("Two track circuits and their sticks take over while a rail fault blinds the predictor")
    road_devices: bool = switch("The unit drives the lamps, the bell and the gate itself")
    flash_rate: int = number(50, "a minute", (35, 65), "Of each lamp")
    gate_delay: float = number(4, "s", (3, 20), "How long the lamps flash before the gate is released", 1)
    gate_time: float = number(12, "s", (5, 30), "How long the gate may take to come down, or to go up", 1)
    protected_output: bool = switch("An output is up while there is no fault or alarm, for an overlay to tell the driver")

    overlay_frequency: float = number(25, "kHz", (10, 50), "The overlay's carrier", 1)
    overlay_tone: str = choice(("375", "325", "275"), "The track tone that the overlay sends and proves, in Hz")
    overlay_level: float = number(5, "%", (1, 20), "The track tone at which the overlay reads clear, in the ADC's range", 1)
    long_circuit: bool = switch("In series with the overlay, a receiver of the centre-fed circuit, on the frequency setting")
    long_circuit_level: float = number(8, "%", (1, 40), "The tone at which that reads clear, in the ADC's range", 1)
    cab_overdue_time: float = number(180, "s", (10, 3600), "How long a cab holds a message, waiting for the next site")
    cab_braking_messages: int = number(2, "", (1, 20), "How many of the first messages call for braking")
    # fmt: on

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
)

# fmt: off
for _n in range(1, MOST_DAX + 1):
    setattr(Settings, "dax%d_name" % _n, label("", "The crossing that this DAX warns for"))
    setattr(Settings, "dax%d_offset" % _n, number(0, "ft", (-20000, 20000), "From the near end of this island to the near end of that one; east is positive, and 0 is off"))
    setattr(Settings, "dax%d_warning_time" % _n, number(30, "s", (20, 150), "That crossing's warning time", 1))
    setattr(Settings, "dax%d_approach" % _n, number(0, "ft", (0, 12000), "That crossing's own approach on this side, which takes over slow trains"))
    setattr(Settings, "dax%d_address" % _n, number(0, "", (0, 254), "That unit on the link; 0 for the DAX output"))
for _n in range(1, MOST_SIDINGS + 1):
    setattr(Settings, "axle_siding%d_offset" % _n, number(0, "ft", (-12000, 12000), "From the near end of the island to a siding in an approach; east is positive, and 0 is none"))
    setattr(Settings, "axle_siding%d_points" % _n, points("%d.1 %d.2" % (203 + _n, 203 + _n), "The detection points there; forwards is out of the siding"))
for _n in range(4):
    setattr(Settings, "overlay_send%d" % _n, label("", "The message sent while the aspect inputs, as a binary number, are this; empty for the same as 0"))
for _n, _name in enumerate(_MESSAGES.split()):
    setattr(Settings, "message%d" % (_n + 1), label(_name, "A cab message; the first is the most restrictive"))
# fmt: on

_BY_NAME = {name: value for name, value in Settings.__dict__.items() if isinstance(value, Setting)}
for _name, _setting in _BY_NAME.items():
    _setting.name = _name
    setattr(Settings, _name, _setting.default)
DECLARED = sorted(_BY_NAME.values(), key=lambda setting: setting.order)


def find(name: str) -> Setting:
    if name.lower() not in _BY_NAME:
        raise SettingError("there is no setting called %s; 'get' lists them" % name)
    return _BY_NAME[name.lower()]
