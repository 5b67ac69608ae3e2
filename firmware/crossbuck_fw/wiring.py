"""The unit's terminals, by what they do. A board maps those that the settings use onto its pins."""

from .viper import const

# Vital outputs. A set bit is a wave on the pin, and so a relay that is up.
ROAD_CLEAR = const(1 << 0)
ISLAND_CLEAR = const(1 << 1)
PREEMPTION_CLEAR = const(1 << 2)
DAX_CLEAR = const(1 << 3)  # the first of DAX_OUTPUTS bits
DAX_OUTPUTS = const(4)
BIDAX_OUT = const(1 << 7)
GATE_UP = const(1 << 8)
LEFT_LAMP_DARK = const(1 << 9)
RIGHT_LAMP_DARK = const(1 << 10)
BELL_QUIET = const(1 << 11)
PROTECTED = const(1 << 12)
TRACK_CLEAR = const(1 << 13)
BRAKE_OFF = const(1 << 14)
ROAD_DEVICES = GATE_UP | LEFT_LAMP_DARK | RIGHT_LAMP_DARK | BELL_QUIET

# Inputs. A set bit is an energised input; an open wire reads as not energised.
MAINTENANCE = const(1 << 0)
UAX_WEST = const(1 << 1)
UAX_EAST = const(1 << 2)
BIDAX_IN = const(1 << 3)
WHEEL_STEADY = const(1 << 4)  # point 1's sensors have not drifted; point 2's is the next bit
TRACK_WEST = const(1 << 6)  # that track circuit is clear
TRACK_EAST = const(1 << 7)
GATE_DOWN = const(1 << 8)
ASPECT_1 = const(1 << 9)  # with the next bit, it picks an overlay's message
ACKNOWLEDGE = const(1 << 11)

OUTPUT_NAMES = (
    "warning",
    "island",
    "preemption",
    "dax1",
    "dax2",
    "dax3",
    "dax4",
    "bidax-out",
    "gate",
    "lamp-left",
    "lamp-right",
    "bell",
    "protected",
    "track",
    "brake",
)
INPUT_NAMES = (
    "maintenance",
    "uax-west",
    "uax-east",
    "bidax-in",
    "wheel1-drift",
    "wheel2-drift",
    "track-west",
    "track-east",
    "gate-down",
    "aspect1",
    "aspect2",
    "acknowledge",
)


class Wiring:
    """What one set of settings needs of a board."""

    def __init__(self) -> None:
        self.outputs = ROAD_CLEAR | ISLAND_CLEAR
        self.inputs = MAINTENANCE
        self.ports = 0  # a bit for each of the two UARTs
        self.second_receiver = False  # or an envelope detector, which must keep its DC
        self.wheel_points = False  # the two local detection points
        self.overlay_tone = False  # the modulated carrier
