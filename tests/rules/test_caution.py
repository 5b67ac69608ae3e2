from types import SimpleNamespace

from crossbuck_fw.faults import ERRATIC_SHUNTING, OUT_OF_SERVICE, SHORT_WARNING
from crossbuck_fw.logic.caution import Caution
from crossbuck_fw.logic.out_of_service import OutOfService
from crossbuck_fw.wiring import ISLAND_CLEAR, MAINTENANCE, ROAD_CLEAR, UAX_WEST
from rules.stand_ins import TOKEN, Tracker, given, island, sealable

WARNING, CLEAR = ISLAND_CLEAR, ISLAND_CLEAR | ROAD_CLEAR


def frame(rule, outputs=CLEAR, at=None, inputs=UAX_WEST, losses=0, **seen):
    tracker = Tracker(main=SimpleNamespace(losses=losses), **seen)
    sealable(rule).update(tracker, at or island(), outputs, inputs)
    return sealable(rule).faults


def arrival(rule, warned_frames, **how):
    frame(rule)
    for _ in range(warned_frames):
        frame(rule, WARNING)
    return frame(rule, WARNING, island(shunted=True), **how)


def test_a_warning_of_under_twenty_seconds_latches_the_alarm():
    rule = Caution(False)
    assert arrival(rule, 200) == 0
    assert arrival(rule, 199) == SHORT_WARNING
    assert arrival(rule, 300) == SHORT_WARNING


def test_the_warning_at_boot_is_never_called_short():
    rule = Caution(False)
    frame(rule, WARNING)
    assert frame(rule, WARNING, island(shunted=True)) == 0


def test_a_shunt_that_returns_before_the_island_has_cleared_is_no_new_arrival():
    rule = Caution(False)
    frame(rule, CLEAR, island(clear=False))
    assert frame(rule, WARNING, island(shunted=True)) == 0


def test_a_maintainers_test_shunt_is_no_short_warning():
    assert arrival(Caution(False), 0, inputs=MAINTENANCE) == 0


def test_an_unseen_arrival_is_excused_only_where_it_could_have_come_over_a_joint():
    assert arrival(Caution(True), 0, followed_in=False) == 0
    assert arrival(Caution(True), 0, followed_in=True) == SHORT_WARNING
    assert arrival(Caution(False), 0, followed_in=False) == SHORT_WARNING


def test_a_trains_third_loss_of_shunt_latches_the_alarm_and_a_reset_holds():
    rule = Caution(False)
    assert [frame(rule, losses=n) for n in (1, 2, 3, 3)] == [0, 0] + [ERRATIC_SHUNTING] * 2
    rule.faults = 0
    assert [frame(rule, losses=n) for n in (3, 4, 0, 3)] == [0, 0, 0, ERRATIC_SHUNTING]


def test_a_train_that_chattered_latches_the_alarm_as_it_arrives_and_a_reset_holds():
    rule = Caution(False)
    assert [frame(rule, WARNING, chattered=True) for _ in range(2)] == [0, 0]
    assert frame(rule, WARNING, island(shunted=True), chattered=True) == ERRATIC_SHUNTING
    rule.faults = 0
    assert frame(rule, WARNING, island(shunted=True), chattered=True) == 0


def test_neither_alarm_hides_the_other():
    rule = Caution(False)
    arrival(rule, 0)
    assert frame(rule, losses=3) == SHORT_WARNING | ERRATIC_SHUNTING
    assert arrival(rule, 0) == SHORT_WARNING | ERRATIC_SHUNTING


def bypassed(rule, inputs=MAINTENANCE):
    rule.update(inputs, TOKEN)
    granted = given(sealable(rule).bypass)
    assert rule.faults == OUT_OF_SERVICE * granted
    return granted


def test_out_of_service_takes_the_command_and_the_key_together():
    rule = sealable(OutOfService())
    assert (rule.faults, rule.frames_left) == (0, 0)
    assert not bypassed(rule)
    rule.begin(1)
    assert bypassed(rule)
    assert not bypassed(rule, UAX_WEST)
    assert not bypassed(rule)  # turning the key back does not renew it


def test_out_of_service_ends_by_itself():
    rule = OutOfService()
    rule.begin(2)
    assert rule.frames_left == 2 * 60 * 60 * 10
    rule.frames_left = 3
    assert [bypassed(rule) for _ in range(4)] == [True, True, False, False]
