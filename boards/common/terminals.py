"""From the terminals that the settings use to a board's pins."""

from crossbuck_fw.wiring import INPUT_NAMES, OUTPUT_NAMES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from crossbuck_fw.wiring import Wiring

LINKS = (("link1-tx", "link1-rx"), ("link2-tx", "link2-rx"))
WHEEL_SENSORS = ("wheel1-a", "wheel1-b", "wheel2-a", "wheel2-b")


def chosen(names: "tuple[str, ...]", bits: int) -> "list[tuple[int, str]]":
    """Each set bit, with the name of its terminal."""
    return [(1 << k, name) for k, name in enumerate(names) if bits >> k & 1]


def terminals(wiring: "Wiring") -> "list[str]":
    """Beyond the two tones and the two channels, which every unit has."""
    used = [name for _, name in chosen(OUTPUT_NAMES, wiring.outputs)]
    used += [name for _, name in chosen(INPUT_NAMES, wiring.inputs)]
    for port, pair in enumerate(LINKS):
        used += pair if wiring.ports >> port & 1 else ()
    used += ["overlay-tone"] if wiring.overlay_tone else []
    used += WHEEL_SENSORS if wiring.wheel_points else ()
    return used + (["second-voltage"] if wiring.second_receiver else [])


def clashes(used: "list[str]", pins: "dict[str, int]", board: str) -> "list[str]":
    """`board` is its name, with an article."""
    found = []
    owners: dict[int, str] = {}
    for name in used:
        if name not in pins:
            found.append(
                "There is no pin for %s on %s. Turn it off, or use the link." % (name, board)
            )
        elif owners.setdefault(pins[name], name) != name:
            found.append(
                "%s and %s both need GP%d on %s. Turn one of them off."
                % (owners[pins[name]], name, pins[name], board)
            )
    return found
