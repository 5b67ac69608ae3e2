"""Turns a site's `dax` lists, [[bidax]] pairs and [[switch]]es into each unit's settings, and the plant."""

import math
from collections.abc import Mapping
from itertools import pairwise

from crossbuck.site import setup
from crossbuck.site.plant import Cable, Plant, Switch, Wire
from crossbuck.site.scenario import Crossing
from crossbuck.site.section import Section
from crossbuck.site.traffic import LONGEST_S
from crossbuck_fw import wiring
from crossbuck_fw.link.link import EAST_PORT, WEST_PORT
from crossbuck_fw.service.declared import MOST_DAX
from crossbuck_fw.service.setting import SettingError
from crossbuck_fw.service.settings import Settings

_TIMERS = ("stick_ez", "approach_clear_ez", "approach_clear_time", "stick_release_time")
_PAIR_KEYS = ("west", "east", "link", "via", "switch", *_TIMERS)
_MOST = 1000
_ADDRESSES = 254


class Corridor:
    def __init__(self, top: Section, site: list[Crossing], joints: tuple[float, ...]) -> None:
        self._top, self._joints = top, joints
        self._by_name = {crossing.name: crossing for crossing in site}
        self._in_order = sorted(site, key=lambda crossing: crossing.circuit.position)
        self._places = {crossing.name: place for place, crossing in enumerate(self._in_order)}
        self._chained: set[int] = set()  # each place whose unit has a cable to the next one east
        self._cabled_pairs: list[tuple[Crossing, Crossing]] = []
        self.plant = Plant()

    def connect(self, sections: list[Section]) -> Plant:
        """`sections` are the crossings' own, in the site's order."""
        for section in self._top.sections("switch", ("name", "position", "reversed"), _MOST):
            self._read_switch(section)
        for section, crossing in zip(sections, self._by_name.values(), strict=True):
            self._read_dax(section, crossing)
        for section in self._top.sections("bidax", _PAIR_KEYS, _MOST):
            self._read_pair(section)
        self._lay_cables()
        return self.plant

    def _read_switch(self, section: Section) -> None:
        times = [
            (
                span.number("from", 0, LONGEST_S, 0) or -math.inf,
                span.number("until", 0, math.inf, math.inf),
            )
            for span in section.sections("reversed", ("from", "until"), _MOST)
        ]
        name = section.name("name")
        if name.lower() in map(str.lower, [*self._by_name, *[s.name for s in self.plant.switches]]):
            raise section.wrong("name", "is already a crossing's or a switch's")
        self.plant.switches.append(
            Switch(section.length("position"), times, Settings({"name": name, "role": "switch"}))
        )

    def _read_dax(self, section: Section, unit: Crossing) -> None:
        listed = section.raw("dax", [])
        listed = listed if isinstance(listed, list) else [listed]
        used = [dax.slot for dax in unit.settings.downstream()]
        slots = [slot for slot in range(MOST_DAX) if slot not in used]
        if len(listed) > len(slots):
            raise section.error(f"dax lists {len(listed)} crossings; a unit has {MOST_DAX} DAX.")
        for slot, item in zip(slots, listed, strict=False):
            keys = ("name", "warning_time", "via")
            entry = Section(
                f"{section.where}: dax", item if isinstance(item, dict) else {"name": item}, keys
            )
            other = self._by_name[section.one_of("dax", self._by_name, entry.text("name"))]
            if other is unit or other.name in [dax.name for dax in unit.settings.downstream()]:
                raise section.error(
                    f'dax names "{other.name}", which is this crossing or is there twice.'
                )
            via = entry.choice(
                "via", ("output", "link"), "output" if slot < wiring.DAX_OUTPUTS else "link"
            )
            seconds = entry.number("warning_time", 20, 150, other.settings.warning_time)
            self._add_dax(section, unit, other, slot, seconds, via == "link")

    def _add_dax(
        self,
        section: Section,
        unit: Crossing,
        other: Crossing,
        slot: int,
        seconds: float,
        linked: bool,
    ) -> None:
        own, theirs = unit.circuit, other.circuit
        east = theirs.position > own.position
        values = {
            "name": other.name,
            "offset": round(
                theirs.transmitter - own.transmitter if east else theirs.receiver - own.receiver
            ),
            "warning_time": seconds,
            "approach": theirs.approach_west if east else theirs.approach_east,
            "address": self._address(other) if linked else 0,
        }
        _apply(
            section, unit.settings, {f"dax{slot + 1}_{key}": value for key, value in values.items()}
        )
        uax = "uax_west" if east else "uax_east"
        if linked:
            known = (*getattr(other.settings, f"{uax}_from"), self._address(unit))
            _apply(section, other.settings, {f"{uax}_from": " ".join(map(str, known))})
            self._chained |= self._between(unit, other)
            self._allow_for_relays(unit, other)
        else:
            _apply(section, other.settings, {uax: "on"})
            line = wiring.UAX_WEST if east else wiring.UAX_EAST
            self.plant.wires.append(Wire(unit.name, wiring.DAX_CLEAR << slot, other.name, line))

    def _read_pair(self, section: Section) -> None:
        west, east = (
            self._by_name[section.one_of(side, self._by_name)] for side in ("west", "east")
        )
        if west.circuit.position >= east.circuit.position:
            raise section.error(f'west = "{west.name}" is not west of east = "{east.name}".')
        form = section.choice("link", ("vital-io", "pso"), "vital-io")
        wired = (
            section.choice("via", ("uart", "wire") if form == "vital-io" else ("uart",), "uart")
            == "wire"
        )
        for unit, partner in ((west, east), (east, west)):
            if unit.settings.bidax != "off":
                raise section.error(f'"{unit.name}" is already in a pair; a unit has one partner.')
            values: dict[str, object] = {
                "bidax": form,
                "bidax_offset": round(partner.circuit.position - unit.circuit.position),
                "bidax_address": 0 if wired else self._address(partner),
            }
            values |= setup.thresholds(unit, partner, self._joints)
            values = {key: value for key, value in values.items() if key not in unit.given}
            values |= {key: section.number(key, 0, 1e4) for key in _TIMERS if key in section}
            _apply(section, unit.settings, values)
            if wired:
                self.plant.wires.append(
                    Wire(unit.name, wiring.BIDAX_OUT, partner.name, wiring.BIDAX_IN)
                )
        if form == "pso":
            rails = west.circuit.receiver, east.circuit.transmitter
            self.plant.cables.append(Cable((west.name, EAST_PORT), (east.name, WEST_PORT), rails))
        elif not wired:
            self._cabled_pairs.append((west, east))
        if "switch" in section:
            self._feed_from_switch(section, west, east)

    def _feed_from_switch(self, section: Section, west: Crossing, east: Crossing) -> None:
        switches = {switch.name: switch for switch in self.plant.switches}
        switch = switches[section.one_of("switch", switches)]
        if not west.circuit.receiver < switch.position < east.circuit.transmitter:
            raise section.wrong("switch", "is not between the two islands")
        ends = self._address(west), self._address(east)
        address = next(a for a in range(_ADDRESSES, 0, -1) if a not in ends)
        _apply(
            section,
            switch.settings,
            {"address": address, "switch_west_address": ends[0], "switch_east_address": ends[1]},
        )
        for unit in (west, east):
            _apply(section, unit.settings, {"switch_address": address})
        # Each unit's inner UART has its partner, so the switch's PSO comes in on the other.
        self.plant.cables += [
            Cable(
                (west.name, WEST_PORT),
                (switch.name, WEST_PORT),
                (west.circuit.receiver, switch.position),
            ),
            Cable(
                (east.name, EAST_PORT),
                (switch.name, EAST_PORT),
                (switch.position, east.circuit.transmitter),
            ),
        ]

    def _lay_cables(self) -> None:
        """A pair has a cable of its own, unless the units between it are on the link anyway."""
        direct = []
        for west, east in self._cabled_pairs:
            if {self._places[west.name], self._places[east.name] - 1} & self._chained:
                self._chained |= self._between(west, east)
            else:
                direct.append(Cable((west.name, EAST_PORT), (east.name, WEST_PORT)))
        for place, (west, east) in enumerate(pairwise(self._in_order)):
            if place in self._chained:
                direct.append(Cable((west.name, EAST_PORT), (east.name, WEST_PORT)))
                if place - 1 in self._chained:
                    self._address(west)
                    west.settings.link_relay = True
        self.plant.cables += direct
        for a, b in self._cabled_pairs:
            if self._places[a.name] in self._chained:
                self._allow_for_relays(a, b)
        ends = [end for cable in self.plant.cables for end in (cable.a, cable.b)]
        for name, port in ends:
            if ends.count((name, port)) > 1:
                raise self._top.error(
                    f'crossing "{name}": its {("west", "east")[port]} UART is needed twice. '
                    'Use via = "output" for a DAX there, or via = "wire" for a pair.'
                )

    def _allow_for_relays(self, a: Crossing, b: Crossing) -> None:
        """Each unit that passes a packet on holds it for up to a frame, both there and back."""
        seconds = min(10, Settings().link_timeout + 0.2 * (len(self._between(a, b)) - 1))
        for unit in (a, b):
            if "link_timeout" not in unit.given:
                unit.settings.set("link_timeout", f"{max(seconds, unit.settings.link_timeout):.1f}")

    def _between(self, a: Crossing, b: Crossing) -> set[int]:
        return set(range(*sorted((self._places[a.name], self._places[b.name]))))

    def _address(self, crossing: Crossing) -> int:
        """Given out in order along the line, so no two within reach of each other are the same."""
        settings = crossing.settings
        settings.address = settings.address or self._places[crossing.name] % (_ADDRESSES - 4) + 1
        return settings.address


def _apply(section: Section, settings: Settings, values: Mapping[str, object]) -> None:
    try:
        for key, value in values.items():
            settings.set(key, str(value))
    except SettingError as error:
        raise section.error(f"{error}.") from None
