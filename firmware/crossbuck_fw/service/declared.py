"""Every setting, declared once. The console, the site file and docs/settings.md all read this."""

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


class Defaults:
    """Each declaration is moved to DECLARED below, and leaves its default in its place."""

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
    transmit_level: int = number(100, "%", (25, 100), "Of both tones' full current; less leaves a receiver room for its neighbours' tones")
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


# fmt: off
for _n in range(1, MOST_DAX + 1):
    setattr(Defaults, "dax%d_name" % _n, label("", "The crossing that this DAX warns for"))
    setattr(Defaults, "dax%d_offset" % _n, number(0, "ft", (-20000, 20000), "From the near end of this island to the near end of that one; east is positive, and 0 is off"))
    setattr(Defaults, "dax%d_warning_time" % _n, number(30, "s", (20, 150), "That crossing's warning time", 1))
    setattr(Defaults, "dax%d_approach" % _n, number(0, "ft", (0, 12000), "That crossing's own approach on this side, which takes over slow trains"))
    setattr(Defaults, "dax%d_address" % _n, number(0, "", (0, 254), "That unit on the link; 0 for the DAX output"))
for _n in range(1, MOST_SIDINGS + 1):
    setattr(Defaults, "axle_siding%d_offset" % _n, number(0, "ft", (-12000, 12000), "From the near end of the island to a siding in an approach; east is positive, and 0 is none"))
    setattr(Defaults, "axle_siding%d_points" % _n, points("%d.1 %d.2" % (203 + _n, 203 + _n), "The detection points there; forwards is out of the siding"))
for _n in range(4):
    setattr(Defaults, "overlay_send%d" % _n, label("", "The message sent while the aspect inputs, as a binary number, are this; empty for the same as 0"))
for _n, _name in enumerate(_MESSAGES.split()):
    setattr(Defaults, "message%d" % (_n + 1), label(_name, "A cab message; the first is the most restrictive"))
# fmt: on

_BY_NAME = {name: value for name, value in Defaults.__dict__.items() if isinstance(value, Setting)}
for _name, _setting in _BY_NAME.items():
    _setting.name = _name
    setattr(Defaults, _name, _setting.default)
DECLARED = [_BY_NAME[name] for _, name in sorted([(s.order, s.name) for s in _BY_NAME.values()])]


def find(name: str) -> Setting:
    if name.lower() not in _BY_NAME:
        raise SettingError("there is no setting called %s; 'get' lists them" % name)
    return _BY_NAME[name.lower()]
