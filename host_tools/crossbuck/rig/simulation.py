"""Runs a scenario: real firmware units, in step with one another, on the simulated track."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack

from crossbuck.rig.arrivals import IslandWatch
from crossbuck.rig.commission import calibrate
from crossbuck.rig.desktop import DesktopStation
from crossbuck.rig.feeds import FEEDS
from crossbuck.rig.lineside import Lineside
from crossbuck.rig.maintainer import Maintainer
from crossbuck.rig.records import Record, Recorder
from crossbuck.rig.station import UNPOWERED, Response, Station
from crossbuck.rig.wheels import START_FRAME, WheelFeed
from crossbuck.site.scenario import Crossing, Scenario
from crossbuck_fw.frame import FRAMES_A_SECOND, frames
from crossbuck_fw.service import store

StationMaker = Callable[[Scenario, Crossing], Station]
Observer = Callable[[float, Crossing, Response], None]

_START_S = 5  # from power-on until the pickup delay begins, with room to spare


def stored_files(scenario: Scenario, crossing: Crossing) -> dict[str, bytes]:
    """The flash of a unit that has been commissioned for this crossing."""
    return {store.FILE: store.encode(crossing.settings, calibrate(scenario, crossing))}


def stations_on(target: str, feed: str = "samples") -> StationMaker:
    def make(scenario: Scenario, crossing: Crossing) -> Station:
        if target == "pico":
            from crossbuck.emulator.station import PicoStation, program_for

            files = program_for(scenario, crossing) | stored_files(scenario, crossing)
            return PicoStation(scenario, crossing, files).boot()
        if target.startswith("esp32"):
            from crossbuck.rig.esp32 import Esp32Station

            return Esp32Station(target, scenario, crossing, stored_files(scenario, crossing))
        source = FEEDS[feed](scenario.world, crossing, scenario.seed)
        files, wheels = stored_files(scenario, crossing), WheelFeed(scenario, crossing.name)
        return DesktopStation(source, files, target == "micropython", wheels)

    return make


def first_frame(scenario: Scenario) -> int:
    """Units boot warning, so they are started early enough to have proved the track by time 0."""
    pickup_s = max(
        each.settings.pickup_delay + each.settings.gate_time * each.settings.road_devices
        for each in scenario.crossings
    )
    early_s = _START_S + pickup_s + scenario.run_up
    return min(-frames(early_s), START_FRAME if scenario.plant.counted else 0)


def simulate(
    scenario: Scenario,
    make_station: StationMaker,
    observe: Observer | None = None,
    outstations_on_micropython: bool = False,
) -> Iterator[Record]:
    """Yields the records in time order. `observe` sees every unit's every frame from time 0."""
    world, crossings = scenario.world, scenario.crossings
    with ExitStack() as stack:
        stations = []
        for crossing in crossings:
            stations.append(make_station(scenario, crossing))
            stack.callback(stations[-1].close)
        lineside = Lineside(scenario, outstations_on_micropython)
        stack.callback(lineside.close)
        recorders = [Recorder(crossing) for crossing in crossings]
        watches = [IslandWatch(world, crossing.circuit) for crossing in crossings]
        maintainers = {crossing.name: Maintainer(scenario, crossing.name) for crossing in crossings}
        can_fail = {fault.crossing for fault in world.faults_of("power-cut")}

        for frame in range(first_frame(scenario), frames(scenario.duration) + 1):
            t = frame / FRAMES_A_SECOND
            records: list[Record] = []
            for crossing, station, recorder, watch in zip(
                crossings, stations, recorders, watches, strict=True
            ):
                maintainer = maintainers[crossing.name]
                if crossing.name in can_fail and world.failed("power-cut", crossing.name, t):
                    station.cut_power()
                    response = UNPOWERED
                else:
                    asked = maintainer.inputs(frame), maintainer.typed(frame)
                    response = lineside.step(crossing.name, station, frame, *asked)
                lineside.take(crossing.name, response)
                if frame >= 0:
                    occupied, arrivals = watch.at(frame)
                    records += [recorder.arrival(*arrival) for arrival in arrivals]
                    records += recorder.changes(t, response, occupied)
                    records += maintainer.answers(t, response.printed)
                    if observe:
                        observe(t, crossing, response)
            lineside.end_frame(frame)
            if frame >= 0:  # a cab has no crossing of its own, so its signals go with the first
                records += recorders[0].others(t, lineside.cab_signals())
            yield from sorted(records, key=lambda record: record.t)
