"""Reads `overlay = true` on a crossing, [[overlay]] sites, [cab], and `cab = true` on a train."""

from crossbuck.site.crossings import as_text
from crossbuck.site.plant import CabUnit, OverlayUnit, Plant, Wire
from crossbuck.site.scenario import Crossing
from crossbuck.site.section import Section
from crossbuck.world.overlay import LongCircuit, Overlay
from crossbuck.world.trains import Train
from crossbuck_fw.service import checks
from crossbuck_fw.service.declared import DECLARED
from crossbuck_fw.service.setting import SettingError
from crossbuck_fw.service.settings import Settings
from crossbuck_fw.wiring import ASPECT_1, PROTECTED, TRACK_CLEAR, TRACK_EAST, TRACK_WEST

OVERLAY_FT = 400
_LEAST_CIRCUIT_FT = 3 * OVERLAY_FT
_LONG_HZ = {"west": 375, "east": 325}  # they overlap at the road, so each has its own
_INNER_STEP_KHZ = 4  # which puts the overlays at the road outside a cab's passband
_SHARED = [s for s in DECLARED if s.name.startswith(("message", "cab_", "overlay_frequency"))]
_SITE_KEYS = ("name", "position", "heading", "length", "sends")
_MOST = 100


class Overlays:
    def __init__(self, top: Section, site: list[Crossing], plant: Plant) -> None:
        self._names = {name.lower() for name in plant.parts}
        self._names |= {each.name.lower() for each in site} | {
            s.name.lower() for s in plant.switches
        }
        self._top, self._plant = top, plant
        self._cab = Section(f"{top.where}: cab", top.raw("cab", {}), [s.name for s in _SHARED])
        self._shared = {s.name: as_text(self._cab, s) for s in _SHARED if s.name in self._cab}
        self._common = self._settings(self._cab, "cab", {"role": "cab"})

    def fit_crossing(self, section: Section, crossing: Crossing) -> None:
        """Each of its two track circuits is centre fed, with an overlay at each end."""
        circuit, settings = crossing.circuit, crossing.settings
        if not settings.wiring().inputs & TRACK_WEST:
            raise section.wrong("overlay", 'needs role = "conventional" or fallback = true')
        if min(circuit.approach_west, circuit.approach_east) < _LEAST_CIRCUIT_FT:
            raise section.wrong("overlay", f"needs approaches of at least {_LEAST_CIRCUIT_FT} ft")
        settings.protected_output = True
        outer_khz = self._common.overlay_frequency
        step = _INNER_STEP_KHZ * (1 if outer_khz < 30 else -1)
        for side, inward, bit, outer, inner, inner_khz in (
            ("west", 1, TRACK_WEST, circuit.west_end, circuit.receiver, outer_khz + step),
            ("east", -1, TRACK_EAST, circuit.east_end, circuit.transmitter, outer_khz + 2 * step),
        ):
            long = LongCircuit(min(outer, inner), max(outer, inner), _LONG_HZ[side])
            both = {
                "long_circuit": "on",
                "frequency": str(long.hz),
                "mains": settings.text("mains"),
            }
            names = self._common.messages()
            sends = {"overlay_send0": names[1], "overlay_send1": names[-2]}
            for end, terminal, way, own in (
                ("outer", outer, inward, sends),
                ("inner", inner, -inward, {"overlay_frequency": str(inner_khz)}),
            ):
                name = f"{crossing.name}/{side}-{end}-overlay"
                self._add(section, name, both | own, (terminal + way * OVERLAY_FT, terminal), long)
                self._plant.wires.append(Wire(name, TRACK_CLEAR, crossing.name, bit))
                if own is sends:
                    self._plant.wires.append(Wire(crossing.name, PROTECTED, name, ASPECT_1))

    def read_sites(self) -> None:
        """Each is a short circuit of its own, beyond its feed for the trains that it speaks to."""
        for place, section in enumerate(self._top.sections("overlay", _SITE_KEYS, _MOST), 1):
            feed, name = section.length("position"), section.name("name", f"overlay {place}")
            heading = 1 if section.choice("heading", ("east", "west")) == "east" else -1
            terminal = feed + heading * section.length("length", OVERLAY_FT, least=50)
            sends = {"overlay_send0": section.text("sends", "")}
            self._add(section, name, sends, (feed, terminal), None)

    def fit_train(self, section: Section, train: Train) -> None:
        settings = self._settings(section, train.name, {"role": "cab"})
        self._keep(section, CabUnit(f"cab:{train.name}", settings, train))

    def _add(
        self,
        section: Section,
        name: str,
        texts: dict[str, str],
        ends: tuple[float, float],
        long: LongCircuit | None,
    ) -> None:
        settings = self._settings(section, name, texts | {"role": "overlay"})
        overlay = Overlay(*ends, settings.overlay_frequency * 1000)
        self._keep(section, OverlayUnit(name, settings, overlay, long))

    def _keep(self, section: Section, unit: OverlayUnit | CabUnit) -> None:
        if unit.name.lower() in self._names:
            raise section.error(f'there is already a unit with the name "{unit.name}".')
        self._names.add(unit.name.lower())
        self._plant.parts[unit.name] = "unit"
        self._plant.outstations.append(unit)

    def _settings(self, section: Section, name: str, texts: dict[str, str]) -> Settings:
        try:
            settings = Settings(self._shared | texts | {"name": name[-40:]})
        except SettingError as error:
            raise section.error(f"{error}.") from None
        for problem in checks.problems(settings):
            raise section.error(problem.replace("overlay_send0 is", "sends is"))
        return settings
