"""What `status` adds for a unit that has neighbours."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..link.link import Link
    from ..logic.bidax import BiDax
    from ..neighbours import Neighbours

_HEARD = ("nothing", "code A", "code C")


def corridor_rows(neighbours: "Neighbours", link: "Link | None") -> "list[tuple[str, str]]":
    rows = []
    if neighbours.uax.in_use():
        rows.append(("UAX", "clear" if neighbours.uax.clear.granted else "DOWN"))
    for number, dax in enumerate(neighbours.daxes):
        asking = "ASKING for the warning" if neighbours.asking >> number & 1 else "clear"
        rows.append(("DAX %d" % (number + 1), "%s: %s" % (dax.name, asking)))
    if neighbours.bidax:
        rows += _bidax_rows(neighbours.bidax)
    if link:
        peers = [
            "%d %s" % (peer.address, "heard" if peer.fresh else "SILENT") for peer in link.peers
        ]
        rows.append(("link", ", ".join(peers) or "relaying"))
    return rows


def _bidax_rows(bidax: "BiDax") -> "list[tuple[str, str]]":
    stick, sight = bidax.stick, bidax.sight
    states = (
        ("SET" if stick.is_set else "clear", True),
        ("withholding DAX", bidax.evidence.suppresses),
        ("approach-clear timer running", stick.clear_timer_runs),
        ("release timer running", stick.release_timer_runs),
    )
    codes = "sends %s, hears %s" % (_HEARD[1 + stick.output], _HEARD[sight.partner])
    return [
        ("stick", ", ".join([text for text, holds in states if holds])),
        (
            "Bi-DAX",
            codes + (", and %s from the switch" % _HEARD[sight.switch] if sight.switch else ""),
        ),
    ]
