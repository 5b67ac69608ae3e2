"""Carries each frame's relay states and UART bytes between a site's units. Each takes one frame."""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from crossbuck.rig.desktop import DesktopStation
from crossbuck.rig.feeds import Feed, NoFeed
from crossbuck.rig.overlays import CabFeed, OverlayFeed, Sending
from crossbuck.rig.roadside import Roadside
from crossbuck.rig.station import UNPOWERED, Link, Response, Station
from crossbuck.rig.timeline import Timeline, failed
from crossbuck.rig.wheels import COUNT_FROM, RESET_FRAME, WheelFeed, reset_command
from crossbuck.site.plant import Cable, CabUnit, Outstation, OverlayUnit, Switch, Wire
from crossbuck.site.scenario import Scenario
from crossbuck.world.trains import Floats
from crossbuck_fw.frame import FRAMES_A_SECOND
from crossbuck_fw.service import store
from crossbuck_fw.wiring import (
    BIDAX_IN,
    BRAKE_OFF,
    GATE_DOWN,
    MAINTENANCE,
    TRACK_WEST,
    WHEEL_STEADY,
)


class Lineside:
    def __init__(self, scenario: Scenario, on_micropython: bool = False) -> None:
        self._world, plant = scenario.world, scenario.plant
        self._wires: dict[str, list[tuple[Wire, Timeline]]] = defaultdict(list)
        for wire in plant.wires:
            self._wires[wire.destination].append((wire, self._cut(wire.source, wire.destination)))
        self._cables: dict[tuple[str, int], tuple[tuple[str, int], Timeline]] = {}
        for cable in plant.cables:
            cut = self._cut(cable.a[0], cable.b[0], cable)
            self._cables |= {cable.a: (cable.b, cut), cable.b: (cable.a, cut)}
        self._switches = [
            (switch, DesktopStation(NoFeed(), {store.FILE: store.encode(switch.settings, None)}))
            for switch in plant.switches
            if switch.settings.address
        ]
        self._sending: Sending = {}
        self._cabs = [unit for unit in plant.outstations if isinstance(unit, CabUnit)]
        self._roadsides = {
            each.name: Roadside(
                self._world, each, {wire.input for wire, _ in self._wires[each.name]}
            )
            for each in scenario.crossings
            if each.settings.wiring().inputs & (TRACK_WEST | GATE_DOWN)
        }
        self._outstations = {
            unit.name: DesktopStation(
                self._feed(scenario, unit),
                {store.FILE: store.encode(unit.settings, None)},
                on_micropython,
                WheelFeed(scenario, unit.name),
            )
            for unit in plant.outstations
        }
        self._unpowered = {
            name: failed(self._world, "power-cut", name) for name in self._outstations
        }
        self._drifting = {
            unit: [
                (slot, failed(self._world, "drifting-point", p.name)) for slot, p in points.items()
            ]
            for unit, points in plant.points.items()
        }
        self._resets = {
            name: reset_command(self._world, counted)
            for counted in plant.counted
            for name in counted.evaluators
        }
        self._last: dict[str, Response] = {}
        self._next: dict[str, Response] = {}

    def step(
        self, name: str, station: Station, frame: int, inputs: int = 0, typed: bytes = b""
    ) -> Response:
        """Runs one unit for a frame, with all that the others and the trackside give it."""
        inputs |= self.inputs(name, frame)
        if name in self._roadsides:
            inputs |= self._roadsides[name].inputs(frame)
        if name in self._resets and RESET_FRAME <= frame < COUNT_FROM:
            inputs |= MAINTENANCE
            typed += self._resets[name] if frame == RESET_FRAME + 1 else b""
        return station.step(frame, inputs, typed, self.received(name, frame))

    def inputs(self, name: str, frame: int) -> int:
        energised = broken = 0
        for wire, cut in self._wires.get(name, ()):
            source = self._last.get(wire.source)
            energised |= wire.input
            if not source or not source.relays & wire.output or cut.at(frame):
                broken |= wire.input
        for slot, drifting in self._drifting.get(name, ()):
            energised |= 0 if drifting.at(frame) else WHEEL_STEADY << slot
        return energised & ~broken

    def received(self, name: str, frame: int) -> Link:
        return self._arriving((name, 0), frame), self._arriving((name, 1), frame)

    def take(self, name: str, response: Response) -> None:
        self._next[name] = response

    def end_frame(self, frame: int) -> None:
        for name, roadside in self._roadsides.items():
            roadside.move_gate(frame, self._next.get(name, UNPOWERED).relays)
        for switch, station in self._switches:
            inputs = BIDAX_IN if _is_reversed(switch, frame / FRAMES_A_SECOND) else 0
            self.take(
                switch.name, station.step(frame, inputs, received=self.received(switch.name, frame))
            )
        for name, station in self._outstations.items():
            if self._unpowered[name].at(frame):
                station.cut_power()
                self._sending.pop(name, None)
            else:
                self.take(name, self.step(name, station, frame))
                self._sending[name] = self._next[name].report.message
        self._last, self._next = self._next, {}

    def cab_signals(self) -> dict[str, bool | str]:
        """What each cab showed as the last frame ended, and whether it called for braking."""
        signals: dict[str, bool | str] = {}
        for cab in self._cabs:
            response = self._last.get(cab.name, UNPOWERED)
            signals[cab.name] = cab.settings.messages()[max(0, response.report.message - 1)]
            signals[f"brake:{cab.train.name}"] = not response.relays & BRAKE_OFF
        return signals

    def close(self) -> None:
        for _, station in self._switches:
            station.close()
        for station in self._outstations.values():
            station.close()

    def _feed(self, scenario: Scenario, unit: Outstation) -> Feed:
        if isinstance(unit, OverlayUnit):
            return OverlayFeed(scenario, unit, self._sending)
        return CabFeed(scenario, unit, self._sending) if isinstance(unit, CabUnit) else NoFeed()

    def _arriving(self, end: tuple[str, int], frame: int) -> bytes:
        if end not in self._cables:
            return b""
        (name, port), cut = self._cables[end]
        return self._last[name].sent[port] if name in self._last and not cut.at(frame) else b""

    def _cut(self, a: str, b: str, cable: Cable | None = None) -> Timeline:
        world = self._world

        def work_out(t: Floats) -> NDArray[np.bool_]:
            cut = np.zeros(len(t), bool)
            for fault in world.faults_of("link-down", a) + world.faults_of("link-down", b):
                cut |= fault.active(t)
            return cut | world.blocks(*cable.rails, t) if cable and cable.rails else cut

        return Timeline(work_out)


def _is_reversed(switch: Switch, t: float) -> bool:
    return any(start <= t < until for start, until in switch.reversed)
