"""Code that only a start or a command needs. Stock MicroPython keeps all that is imported in the
heap, so this is fetched from flash when it is wanted, and put away when it is done with.

Nothing that stays may import one of these at its top, or keep an object of a class of theirs.
"""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..frame import Board

# Each comes after those that it imports. A name with no room is in this one.
COMMANDS = "setting declared settings sensing.windows checks store meanings staging status commands"
COMMISSIONING = "sensing.rails sensing.fitting survey commissioning"
_OTHERS = "axles corridor_status rig selfcheck system_checks tracking.ladder"
_BUSY_US = 40_000
_HAS_A_HEAP = sys.implementation.name == "micropython"


def modules(names: str = "") -> "list[str]":
    """The full names of these, or of all."""
    listed = (names or " ".join((COMMANDS, COMMISSIONING, _OTHERS))).split()
    return ["crossbuck_fw." + (name if "." in name else "service." + name) for name in listed]


def fetch(names: str, board: "Board") -> "Iterator[None]":
    """An import can take most of a frame, so none is begun in one that is already busy."""
    for module in modules(names):
        if _HAS_A_HEAP and module not in sys.modules:
            if board.busy_us() > _BUSY_US:
                yield None
            __import__(module)


def put_away() -> None:
    """Whatever still uses a module keeps its own copy."""
    for module in modules():
        if _HAS_A_HEAP and module in sys.modules:
            del sys.modules[module]
            package, _, name = module.rpartition(".")
            delattr(sys.modules[package], name)
