"""What one end of a Bi-DAX pair knows in one frame."""

from ..viper import const

# What is heard from the partner, and from a switch between the two.
SILENT = const(0)
QUIET = const(1)  # code A; or the input de-energised; or the switch normal
TRAIN = const(2)  # code C; or the input energised; or the switch reversed

# Which side of the island the second receiver puts the train on. 0 is unknown.
OUTER = const(-1)
INNER = const(1)

# What the partner can say beside its code, unless all that joins the two is a wire.
BACKING = const(8)  # the train that you announced is moving back towards you
VOUCHES = const(16)  # I saw the train that I announce before you did, and it is heading your way
EMPTY = const(32)  # I see no train
ON_ISLAND = const(64)


class Sight:
    def __init__(self) -> None:
        self.ringing = False  # its own prediction or island is warning for a train
        self.island = False  # occupied
        self.within_stick_ez = False
        self.within_clear_ez = False
        # At most one of these four holds. None does while the reading is unsettled.
        self.vacant = self.closing = self.receding = self.standing = False
        self.side = 0
        self.partner = SILENT
        self.partner_says = 0
        self.switch = SILENT
