import copy
from pathlib import Path

import pytest

import crossbuck
from benchmarks.fault_injection import LINKED_STAGES, MOMENTS, STAGES, Bench, flips, skip, unsealed
from crossbuck.rig.desktop import DesktopStation
from crossbuck.rig.feeds import NoFeed
from crossbuck.rig.host_seal import HostSeal
from crossbuck.site.load import load_scenario
from crossbuck_fw.faults import MEMORY, SEQUENCE
from crossbuck_fw.link import packet
from crossbuck_fw.service import store
from crossbuck_fw.vital.seal import Seal


@pytest.fixture(scope="module")
def bench():
    bench = Bench()
    yield bench
    bench.close()


def test_a_sound_unit_warns_and_one_blinded_behind_the_seal_does_not(bench):
    def blind(controller):
        controller.unit.approach._prediction._frames = 1

    assert not bench.leaves_road_unwarned(MOMENTS[0], lambda _: None)
    assert not bench.leaves_road_unwarned(MOMENTS[0], blind)
    assert bench.leaves_road_unwarned(MOMENTS[0], unsealed(blind))


def test_a_flipped_bit_in_any_piece_of_state_breaks_the_seal(bench):
    controller = copy.deepcopy(bench.units[MOMENTS[1]]).controller
    injections = list(flips(controller.seal, (0, 13, 28)))
    assert len(injections) > 500
    for flip in injections:
        flip(controller)
        assert not all(controller.seal.intact() for _ in controller.seal.pieces)
        flip(controller)
    assert all(controller.seal.intact() for _ in controller.seal.pieces)


def test_the_hosts_seal_gives_the_firmwares_word_for_every_flipped_bit(bench):
    controller = copy.deepcopy(bench.units[MOMENTS[1]]).controller
    own, twin = controller.seal, HostSeal(controller.unit)
    assert type(own) is Seal
    for flip in flips(own, (0, 13)):
        flip(controller)
        assert twin._fold() == own._fold()


def test_a_broken_seal_drops_every_output_in_that_frame_and_is_latched(bench):
    unit = copy.deepcopy(bench.units[MOMENTS[0]])
    assert unit.board.renewed
    unit.controller.unit.out_of_service.frames_left ^= 1 << 9
    for _ in range(3):
        unit.controller.tick()
        assert (unit.board.renewed, unit.controller.unit.faults & MEMORY) == (0, MEMORY)


@pytest.mark.parametrize("times", [1, 10**6])
@pytest.mark.parametrize("stage", STAGES)
def test_no_skipped_stage_leaves_the_road_unwarned(bench, stage, times):
    assert not bench.leaves_road_unwarned(MOMENTS[0], skip(stage, times))


@pytest.fixture(scope="module")
def linked():
    bench = Bench(linked=True)
    yield bench
    bench.close()


def test_a_sound_linked_unit_warns_and_one_that_only_claims_to_read_its_link_does_not(linked):
    def pretend(controller):
        link = controller.unit.link
        link.receive = lambda token: link.read.decide(token, True)

    assert not linked.leaves_road_unwarned(MOMENTS[0], lambda _: None)
    assert linked.leaves_road_unwarned(MOMENTS[0], pretend)


@pytest.mark.parametrize("stage", [s for s in LINKED_STAGES if s.startswith(("link", "neigh"))])
def test_no_skipped_stage_leaves_a_permission_standing_on_the_link(linked, stage):
    assert not linked.leaves_road_unwarned(MOMENTS[0], skip(stage, 10**6))


@pytest.mark.parametrize("stage", ["link.receive", "neighbours.tell"])
def test_a_skipped_stage_of_the_link_is_a_latched_fault(linked, stage):
    unit = copy.deepcopy(linked.units[MOMENTS[0]])
    skip(stage, 1)(unit.controller)
    for _ in range(4):
        unit.controller.tick()
    assert (unit.board.renewed, unit.controller.unit.faults & SEQUENCE) == (0, SEQUENCE)


@pytest.mark.parametrize(
    ("role", "stage"),
    [("switch", "receive")]
    + [(role, stage) for role in ("head", "evaluator") for stage in ("receive", "update", "tell")],
)
def test_a_lineside_unit_that_skips_a_stage_stops_giving_its_word(role, stage):
    name = "corridor/switch-trains-meet" if role == "switch" else "axle-counters/voting"
    plant = load_scenario(Path(crossbuck.__path__[0], "scenarios", f"{name}.toml")).plant
    settings = next(
        each.settings
        for each in (*plant.switches, *plant.outstations)
        if each.settings.role == role
    )
    station = DesktopStation(NoFeed(), {store.FILE: store.encode(settings, None)})

    def says_something():
        sent = [data for frame in range(6) for data in station.step(frame).sent if data]
        return any(data[packet.MESSAGE_AT] for data in sent)

    assert says_something()
    unit = station.unit.controller.unit
    setattr(unit.link if stage == "receive" else unit.features[0], stage, lambda _: None)
    assert not says_something()
    assert unit.faults & SEQUENCE or stage == "tell"
    station.close()
