"""The unit's terminals, by what they do. A board maps those that the settings use onto its pins."""

from .viper import const

# Vital outputs. A set bit is a wave on the pin, and so a relay that is up.
ROAD_CLEAR = const(1 << 0)
ISLAND_CLEAR = const(1 << 1)
PREEMPTION_CLEAR = const(1 << 2)
DAX_CLEAR = const(1 << 3)  # the first of DAX_OUTPUTS bits
DAX_OUTPUTS = const(4)
BIDAX_OUT = const(1 << 7)

# Inputs. A set bit is an energised input; an open wire reads as not energised.
MAINTENANCE = const(1 << 0)
UAX_WEST = const(1 << 1)
UAX_EAST = const(1 << 2)
BIDAX_IN = const(1 << 3)
WHEEL_STEADY = const(1 << 4)  # point 1's sensors have not drifted; point 2's is the next bit

OUTPUT_NAMES = ("warning", "island", "preemption", "dax1", "dax2", "dax3", "dax4", "bidax-out")
INPUT_NAMES = ("maintenance", "uax-west", "uax-east", "bidax-in", "wheel1-drift", "wheel2-drift")


class Wiring:
    """What one set of settings needs of a board."""

    def __init__(self) -> None:
        self.outputs = ROAD_CLEAR | ISLAND_CLEAR
        self.inputs = MAINTENANCE
        self.ports = 0  # a bit for each of the two UARTs
        self.second_receiver = False
        self.wheel_points = False  # the two local detection points
