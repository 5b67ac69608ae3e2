"""Lays out the axle counters of a crossing that has `axle_counters = true`.

The crossing's unit has one point at each end of the island. The others are on heads: small units
in a chain on one of its UARTs, which report their counts over the link.
"""

from collections.abc import Iterator
from itertools import pairwise

from crossbuck.site.plant import Cable, Counted, Outstation, Plant
from crossbuck.site.quantities import METRE
from crossbuck.site.scenario import Crossing
from crossbuck.site.section import Section
from crossbuck.world.wheels import WheelPoint
from crossbuck_fw.link.link import EAST_PORT, WEST_PORT
from crossbuck_fw.service.declared import MOST_SIDINGS
from crossbuck_fw.service.settings import Settings

_SIDES = ("west", "east")
_NEIGHBOURS = 24  # on each side: no packet of a crossing further off comes this way
_POSITIONS = ("axle_west", "axle_east", "axle_island_west", "axle_island_east")

Place = tuple[int, int]  # a point, as an address and a slot


def lay_out(sections: list[Section], site: list[Crossing], plant: Plant) -> None:
    in_order = sorted(site, key=lambda crossing: crossing.circuit.position)
    for section, crossing in zip(sections, site, strict=True):
        voting = section.flag("axle_voting")
        if voting and not crossing.settings.axle_counters:
            raise section.wrong("axle_voting", "needs axle_counters = true")
        if crossing.settings.axle_counters:
            place = in_order.index(crossing)
            near = in_order[max(0, place - _NEIGHBOURS) : place + _NEIGHBOURS + 1]
            _Layout(section, crossing, near, plant).build(voting)


class _Layout:
    def __init__(self, section: Section, crossing: Crossing, near: list[Crossing], plant: Plant):
        self._section, self._crossing, self._plant = section, crossing, plant
        self._settings = settings = crossing.settings
        taken = {each.settings.address for each in [*near, *plant.switches]}  # type: ignore[attr-defined]
        for key in crossing.given:
            if key in _POSITIONS or key.endswith("_points"):
                taken |= {address for address, _ in getattr(settings, key)}
        settings.address = settings.address or next(a for a in range(1, 255) if a not in taken)
        taken |= {settings.address, *settings.axle_peers_west, *settings.axle_peers_east}
        self._addresses = (a for a in [*range(201, 255), *range(200, 0, -1)] if a not in taken)
        self._heads: dict[int, str] = {}  # each one's name, by its address

    def build(self, voting: bool) -> None:
        settings = self._settings
        self._name_the_points()
        self._find_the_sidings()
        port = self._choose_the_uart()
        if voting and not settings.axle_peers():
            settings.axle_peers_west = (next(self._addresses),)
            settings.axle_peers_east = (next(self._addresses),)
        peers = settings.axle_peers()
        if peers and ([side for _, side in peers] != [0, 1] or settings.peers()):
            raise self._section.error(
                "voting needs one evaluator on each UART, and so neither for DAX or Bi-DAX. "
                'Use via = "output" or via = "wire" for those.'
            )
        settings.link_relay |= bool(peers)
        counted = Counted([self._crossing.name], self._place_the_points())
        self._plant.counted.append(counted)
        chain = [self._head(address, port) for address in self._heads]
        for address, side in peers:
            evaluator = self._evaluator(address, side)
            counted.evaluators.append(evaluator)
            self._chain([*chain, evaluator] if side == port else [evaluator], side)
        if not peers:
            self._chain(chain, port)

    def _name_the_points(self) -> None:
        settings, given = self._settings, self._crossing.given
        west, east, island = (next(self._addresses) for _ in range(3))
        # On a Pico, that input has the pin of the second point's drift.
        near = next(self._addresses) if settings.uax_east else 0
        derived = ((west, 0), (west, 1)), ((east, 0), (east, 1))
        derived += ((near, 0), (island, 0)), ((near, 1), (island, 1))  # type: ignore[assignment]
        for key, places in zip(_POSITIONS, derived, strict=True):
            if key not in given:
                setattr(settings, key, places)

    def _find_the_sidings(self) -> None:
        """A switch in an approach is a third end of its section."""
        circuit, settings = self._crossing.circuit, self._settings
        numbers = (n for n in range(1, MOST_SIDINGS + 1) if not self._siding_offset(n))
        known = [self._siding_offset(n) for n in range(1, MOST_SIDINGS + 1)]
        for switch in self._plant.switches:
            if not circuit.west_end < switch.position < circuit.east_end:
                continue
            offset = self._offset(switch.position)
            if offset and offset in known:
                continue
            n = next(numbers, 0)
            if not n or not offset:
                raise self._section.error(
                    f'axle counters cannot cover switch "{switch.name}": they allow {MOST_SIDINGS} '
                    "in the approaches, and none on the island."
                )
            address = next(self._addresses)
            setattr(settings, f"axle_siding{n}_offset", offset)
            setattr(settings, f"axle_siding{n}_points", ((address, 0), (address, 1)))

    def _siding_offset(self, n: int) -> int:
        return int(getattr(self._settings, f"axle_siding{n}_offset"))

    def _offset(self, position: float) -> int:
        circuit = self._crossing.circuit
        return round(position - min(max(position, circuit.transmitter), circuit.receiver))

    def _choose_the_uart(self) -> int:
        """One that is free, or else one that has a cable and not the rails."""
        if "axle_uart" not in self._crossing.given:
            cables = [self._cable_at(port) for port in (WEST_PORT, EAST_PORT)]
            costs = [2 if cable and cable.rails else bool(cable) for cable in cables]
            self._settings.axle_uart = _SIDES[costs.index(min(costs))]
        return _SIDES.index(self._settings.axle_uart)

    def _cable_at(self, port: int) -> Cable | None:
        end = self._crossing.name, port
        return next((cable for cable in self._plant.cables if end in (cable.a, cable.b)), None)

    def _place_the_points(self) -> list[list[tuple[WheelPoint, int]]]:
        """Returns each section's ends: a point there, and 1 if forwards is inwards."""
        settings, circuit = self._settings, self._crossing.circuit
        approaches = [list(self._entries(side)) for side in (-1, 1)]
        west = self._position("island-west", settings.axle_island_west, circuit.transmitter)
        east = self._position("island-east", settings.axle_island_east, circuit.receiver)
        return [
            approaches[0] and [*approaches[0], (west, -1)],
            [(west, 1), (east, -1)],
            approaches[1] and [*approaches[1], (east, 1)],
        ]

    def _entries(self, side: int) -> Iterator[tuple[WheelPoint, int]]:
        circuit, name = self._crossing.circuit, _SIDES[side > 0]
        wires = circuit.receiver if side > 0 else circuit.transmitter
        for number, (places, feet, in_siding) in enumerate(self._settings.axle_entries(side)):
            position = wires + side * feet
            if in_siding:
                switches = [switch.position for switch in self._plant.switches]
                position = next((at for at in switches if abs(at - position) <= 0.5), position)
                yield self._position(f"{name}-siding{number}", places, position, True), 1
            else:
                yield self._position(name, places, position), -side

    def _position(
        self, label: str, places: tuple[Place, ...], position: float, in_siding: bool = False
    ) -> WheelPoint:
        """Puts a set's points on their units, and returns one of them."""
        name, spacing = self._crossing.name, self._settings.wheel_spacing * METRE / 1000
        for number, (address, slot) in enumerate(places, 1):
            if address and address not in self._heads:
                head = f"{name}/{label.replace('-west', '').replace('-east', '')}-head"
                same = sum(known.startswith(head) for known in self._heads.values())
                self._heads[address] = head + (f"-{same + 1}" if same else "")
            point = WheelPoint(f"{name}/{label}-{number}", position, spacing, in_siding)
            self._plant.points.setdefault(self._heads.get(address, name), {})[slot] = point
            self._plant.parts[point.name] = "point"
        return point

    def _outstation(self, name: str, role: str, address: int, shared: list[str]) -> Settings:
        shared = ["line_number", "link_timeout", "wheel_spacing", *shared]
        settings = Settings({key: self._settings.text(key) for key in shared})
        settings.name, settings.role, settings.address = name[-40:], role, address
        self._plant.outstations.append(Outstation(name, settings))
        self._plant.parts[name] = "unit"
        return settings

    def _head(self, address: int, port: int) -> str:
        own, name = self._settings, self._heads[address]
        head = self._outstation(name, "head", address, [])
        head.link_relay = True
        peers = [own.axle_peers_west, own.axle_peers_east]
        peers[1 - port] = tuple(sorted((*peers[1 - port], own.address)))
        head.axle_peers_west, head.axle_peers_east = peers
        return name

    def _evaluator(self, address: int, side: int) -> str:
        own, name = self._settings, f"{self._crossing.name}/{_SIDES[side]}-evaluator"
        shared = [key for key in own.changed() if key.startswith(("axle_", "approach_"))]
        evaluator = self._outstation(name, "evaluator", address, shared)
        for key in own.texts():
            if key in _POSITIONS or key.endswith("_points"):
                setattr(evaluator, key, tuple((a or own.address, s) for a, s in getattr(own, key)))
        peers = [(own.address,) * (port != side) for port in (WEST_PORT, EAST_PORT)]
        evaluator.axle_peers_west, evaluator.axle_peers_east = peers
        evaluator.axle_counters, evaluator.axle_uart = False, _SIDES[1 - side]
        return name

    def _chain(self, names: list[str], port: int) -> None:
        """Strings these units out from the crossing's UART, in any cable that is there already."""
        cables, names = self._plant.cables, [self._crossing.name, *names]
        old = self._cable_at(port)
        if old and not old.rails:
            cables.remove(old)
            cables.append(Cable((names[-1], port), old.b if old.a == (names[0], port) else old.a))
        cables += [Cable((near, port), (far, 1 - port)) for near, far in pairwise(names)]
