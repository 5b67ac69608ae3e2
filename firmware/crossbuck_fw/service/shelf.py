"""Code that only a start or a command needs. Stock MicroPython keeps all that is imported in the
heap, so this is fetched from flash when it is wanted, and put away when it is done with.

Nothing that stays may import one of these at its top, or keep an object of a class of theirs.
"""

import gc
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..frame import Board

# Each comes after those that it imports. A name with no dot is in this room.
COMMANDS = "meanings status commands"
SETTINGS = ".wiring setting declared settings staging"
CHECKS = ".sensing.windows checks"
FITTING = ".sensing.rails .sensing.fitting survey"
_OTHERS = (
    "axles commissioning corridor_status listing rig selfcheck store system_checks"
    " .roles .sensing.drive .tracking.ladder .vital.walk"
)
_BUSY_US = 40_000
_HAS_A_HEAP = sys.implementation.name == "micropython"


def modules(names: str = "") -> "list[str]":
    """The full names of these, or of all of the firmware's."""
    listed = (names or " ".join((COMMANDS, SETTINGS, CHECKS, FITTING, _OTHERS))).split()
    return [_full(name) for name in listed]


def _full(name: str) -> str:
    if "." not in name:
        return "crossbuck_fw.service." + name
    return "crossbuck_fw" + name if name[0] == "." else name


def fetch(names: str, board: "Board") -> "Iterator[None]":
    """An import can take most of a frame, so none is begun in one that is already busy."""
    for module in modules(names):
        if _HAS_A_HEAP and module not in sys.modules:
            gc.collect()  # so that the module fills the heap's holes, and leaves its top whole
            yield from _pause(board)
            __import__(module)
            yield from _pause(board)


def _pause(board: "Board") -> "tuple[None, ...]":
    return (None,) if board.busy_us() > _BUSY_US else ()


def put_away_all(board: "Board") -> None:
    put_away(" ".join(modules()) + " " + board.shelved)


def put_away(names: str) -> None:
    """Whatever still uses a module keeps its own copy."""
    for module in modules(names):
        if _HAS_A_HEAP and module in sys.modules:
            del sys.modules[module]
            package, _, name = module.rpartition(".")
            delattr(sys.modules[package], name)
