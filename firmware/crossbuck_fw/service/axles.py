"""The axle counters' share of the service: the rules for their settings, and their reset."""

from ..tracking.evaluator import MOST_AXLES
from .declared import MOST_SIDINGS
from .words import CommandError, whole

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .controller import Controller
    from .settings import Settings


def problems(settings: "Settings") -> "list[str]":
    role, peers = settings.role, settings.axle_peers()
    found = []
    if role != "crossing" and not settings.address:
        found.append("axle counts come over the link, so this unit needs an address.")
    addresses = [a for a, _ in peers + settings.axle_heads() + settings.peers()]
    own = [a for a, _ in peers + settings.axle_heads()]
    if settings.address in own or any([addresses.count(address) > 1 for address in own]):
        found.append("an address of the axle counters is used twice. Give each unit its own.")
    if role == "head":
        return found + ([] if peers else ["a head needs axle_peers_west or axle_peers_east."])
    if role not in ("crossing", "evaluator"):
        return ["axle_counters needs the crossing role."]
    if len(peers) not in ((1,) if role == "evaluator" else (0, 2)):
        found.append(
            "axle_peers_west and axle_peers_east must name, between them, a crossing's two other"
            " evaluators or none, or an evaluator's one crossing."
        )
    places = settings.axle_places()
    if len(set(places)) < len(places):
        found.append("a detection point is named at two positions. Give each position its own.")
    if role == "evaluator" and not all([address for address, _ in places]):
        found.append("an evaluator has no local points. Name the crossing's by its address.")
    return found + _siding_problems(settings) + _port_problems(settings)


def _siding_problems(settings: "Settings") -> "list[str]":
    found = []
    for n in range(1, MOST_SIDINGS + 1):
        offset = getattr(settings, "axle_siding%d_offset" % n)
        if not -settings.approach_west <= offset <= settings.approach_east:
            found.append("axle_siding%d_offset is %d ft, outside the approaches." % (n, offset))
    return found


def _port_problems(settings: "Settings") -> "list[str]":
    rails = settings.bidax == "pso" or settings.switch_address
    rail_port = (settings.bidax_offset > 0) == (settings.bidax == "pso")
    if rails and rail_port in [port for _, port in settings.axle_heads() + settings.axle_peers()]:
        return ["a PSO has its UART to itself. Put the axle counters on the other."]
    return []


def reset(controller: "Controller", rest: str) -> str:
    """With no numbers, the track circuit must vouch that the sections are empty."""
    counting = [feature for feature in controller.unit.features if feature.field == "axles"]
    if not counting:
        raise CommandError("this unit is evaluating no axle counters")
    words = rest.split()
    if len(words) not in (0, 3):
        raise CommandError("give the axles that are in the west, island and east sections, or none")
    axles = [whole(word, "a number of axles", 0, MOST_AXLES) for word in words or ["0", "0", "0"]]
    evaluator = counting[0].evaluator  # type: ignore[attr-defined]
    refusal = evaluator.refusal(bool(words))
    if refusal:
        raise CommandError("not reset: " + refusal)
    evaluator.reset(*axles)
    said = "axle counters reset to %d west, %d on the island, %d east" % tuple(axles)
    controller.history.event(said)
    return said
