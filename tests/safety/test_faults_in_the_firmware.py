import copy

import pytest

from benchmarks.fault_injection import MOMENTS, STAGES, Bench, flips, skip, unsealed
from crossbuck_fw.faults import MEMORY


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
