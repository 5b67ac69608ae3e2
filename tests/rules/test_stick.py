from crossbuck_fw.logic.sight import EMPTY, INNER, ON_ISLAND, OUTER, QUIET, SILENT, TRAIN, VOUCHES
from crossbuck_fw.logic.stick import Stick
from rules.stand_ins import frames_until, sealable, sight

CLEAR, RELEASE = 3, 8  # frames
FAR = {"closing": True, "ringing": True}
NEAR = FAR | {"within_stick_ez": True, "within_clear_ez": True}
ISLAND = {"island": True, "ringing": True}
LEAVING = {"receding": True}
STANDING = {"standing": True, "within_clear_ez": True}


class End:
    def __init__(self, by_rail=False):
        self.stick = sealable(Stick(by_rail, CLEAR, RELEASE))

    def sees(self, *views, **also):
        for view in views or [{}]:
            self.stick.update(sight(**view | also))
        return sealable(self.stick)

    def lets_go_in(self, view=None, **also):
        return frames_until(lambda: not self.sees(view or {}, **also).is_set, 3 * RELEASE)


def after(*views, by_rail=False, **also):
    end = End(by_rail)
    end.sees(*views, **also)
    return end


def test_nothing_is_set_at_boot_or_on_an_empty_track():
    for stick in (End().stick, End().sees(), End(True).sees(partner=SILENT)):
        assert not (stick.is_set or stick.is_held() or stick.output)
        assert not (stick.clear_timer_runs or stick.release_timer_runs)


def test_a_moving_train_is_announced_when_it_rings_inside_the_stick_ez():
    for by_rail in (False, True):
        assert End(by_rail).sees(NEAR).output
        assert End(by_rail).sees(ISLAND).output
        assert not End(by_rail).sees(FAR).output
        assert not End(by_rail).sees(NEAR, ringing=False).output
        assert not End(by_rail).sees(NEAR, closing=False, standing=True).output
        assert not End(by_rail).sees(NEAR).is_set


def test_only_the_end_that_rings_first_sends_code_c():
    assert not End(True).sees(NEAR, partner=TRAIN).output
    assert after(NEAR, by_rail=True).sees(NEAR, partner=TRAIN).output


def test_code_c_is_not_sent_into_rails_that_a_train_has_silenced():
    assert not End(True).sees(NEAR, partner=SILENT).output


def test_the_partners_train_sets_the_stick_and_is_not_announced_back():
    end = End()
    for view in ({}, NEAR, ISLAND):
        stick = end.sees(view, partner=TRAIN)
        assert stick.is_set and not stick.output and not stick.own
    assert not end.sees(LEAVING).is_set


def test_a_ringing_train_on_the_island_sets_the_stick_and_a_test_shunt_does_not():
    stick = End().sees(ISLAND, LEAVING)
    assert stick.is_set and stick.output
    assert not End().sees(ISLAND, ringing=False).is_set


def test_a_train_seen_to_leave_by_the_outer_approach_clears_the_stick():
    assert not after(ISLAND).sees(LEAVING, side=OUTER).is_set
    assert after(ISLAND).sees(LEAVING, side=INNER).is_set
    assert after(ISLAND).sees(ISLAND, side=OUTER).is_set


def test_code_a_clears_the_stick_once_the_island_is_empty():
    end = after(ISLAND, by_rail=True)
    assert end.sees(ISLAND, ringing=False).is_set
    assert end.sees(LEAVING, partner=SILENT).is_set
    assert not end.sees(LEAVING, partner=QUIET).is_set


def test_silence_holds_the_partners_stick_only_until_the_release_time():
    assert after(partner=TRAIN).lets_go_in(partner=SILENT) == RELEASE - 1


def test_the_stick_clears_a_set_time_after_the_train_has_left_the_approach():
    end = after(ISLAND, LEAVING)
    assert end.lets_go_in(LEAVING) is None
    assert end.sees().clear_timer_runs
    assert end.lets_go_in() == CLEAR - 1
    assert not end.sees().clear_timer_runs


def test_the_clear_timer_may_be_a_single_frame():
    stick = Stick(False, 1, RELEASE)
    for view in (ISLAND, {}):
        stick.update(sight(**view))
    assert not stick.is_set


def test_a_standing_train_holds_the_stick_only_until_the_release_time():
    end = after(ISLAND)
    stick = end.sees(STANDING)
    assert stick.release_timer_runs and not stick.clear_timer_runs
    assert end.lets_go_in(STANDING) == RELEASE - 1


def test_motion_pauses_the_release_timer_and_the_island_restarts_it():
    for view, left in ((FAR, RELEASE - 2), (LEAVING, RELEASE - 2), (ISLAND, RELEASE)):
        end = after(ISLAND, STANDING, STANDING, view, view)
        assert end.lets_go_in(STANDING) == left


def test_a_signal_that_stays_on_is_outlived_and_must_go_off_before_it_counts_again():
    end = End()
    assert end.lets_go_in(partner=TRAIN) == RELEASE
    end.sees(partner=SILENT)
    assert not end.sees(partner=TRAIN).is_set
    end.sees(ISLAND, partner=TRAIN)
    assert end.lets_go_in(partner=TRAIN) == CLEAR
    assert not end.sees(partner=TRAIN).is_set
    end.sees(partner=QUIET)
    assert end.sees(partner=TRAIN).is_set


def test_a_stick_released_in_silence_is_set_by_the_next_signal():
    end = after(partner=TRAIN)
    assert end.lets_go_in(partner=SILENT)
    assert end.sees(partner=TRAIN).is_set


def test_the_clear_timer_does_not_end_a_stick_that_the_partner_still_holds():
    end = after(NEAR, partner=TRAIN)
    assert end.lets_go_in(partner=TRAIN) == RELEASE
    assert after(NEAR, partner=TRAIN).lets_go_in(partner=SILENT) == CLEAR


def test_a_partner_that_sees_its_train_move_renews_the_stick():
    for says in (ON_ISLAND, VOUCHES, ON_ISLAND | EMPTY):
        end = End()
        assert end.lets_go_in(partner=TRAIN, partner_says=says) is None
        assert end.lets_go_in(partner=TRAIN) == RELEASE
    for says in (EMPTY, VOUCHES | EMPTY):
        assert End().lets_go_in(partner=TRAIN, partner_says=says) == RELEASE
    assert after(ISLAND).lets_go_in(STANDING, partner_says=ON_ISLAND) == RELEASE


def test_a_wire_that_comes_and_goes_does_not_renew_a_stick():
    end = after(ISLAND)
    held = [end.sees(STANDING, partner=code).own for code in [TRAIN, QUIET] * RELEASE]
    assert held.count(True) == RELEASE - 1


def test_if_the_partner_lets_go_while_its_train_rings_here_this_end_takes_over():
    end = after({}, {}, FAR, partner=TRAIN)
    stick = end.sees(FAR)
    assert stick.is_set and stick.output
    assert end.lets_go_in() == RELEASE


def test_a_train_that_was_taken_over_clears_the_stick_as_it_leaves_the_island():
    for side, still_set in ((0, False), (INNER, True)):
        end = after(FAR, partner=TRAIN)
        assert end.sees(FAR, FAR, ISLAND, ISLAND).is_set
        assert end.sees(LEAVING, side=side).is_set == still_set


def test_a_train_that_went_in_here_is_not_taken_over():
    end = after(ISLAND, FAR | {"partner": TRAIN}, FAR, ISLAND)
    assert end.sees(LEAVING).is_set


def test_a_reversed_switch_sets_the_stick_for_as_long_as_its_code_is_heard():
    end = End()
    assert end.lets_go_in(switch=TRAIN) is None
    assert end.lets_go_in(switch=SILENT) == RELEASE
    assert not after(switch=TRAIN).sees(switch=QUIET).is_set
    assert not after({}).sees(switch=TRAIN).clear_timer_runs


def test_a_switch_put_back_does_not_clear_the_stick_until_its_train_has_gone():
    end = after(switch=TRAIN)
    assert end.sees(STANDING, switch=QUIET).is_set
    end.sees(switch=SILENT)
    assert end.lets_go_in(switch=QUIET) == CLEAR - 1


def test_a_train_that_rings_while_the_switch_is_heard_is_outside_and_overrides_the_stick():
    end = after(switch=TRAIN)
    stick = end.sees(NEAR, switch=TRAIN)
    assert not stick.is_set and not stick.output
    assert end.sees(ISLAND, switch=TRAIN).is_set
    assert end.sees(LEAVING, switch=SILENT).own


def test_with_the_switch_heard_a_train_on_the_island_is_this_ends_whatever_the_partner_says():
    assert End().sees(ISLAND, switch=TRAIN, partner=TRAIN).own


def test_a_train_from_the_siding_is_not_held_for_once_it_has_passed_the_island():
    end = after(switch=TRAIN)
    assert end.sees(NEAR, ISLAND, switch=SILENT).own
    assert not end.sees(LEAVING).own


def test_the_timers_end_this_ends_hold_but_not_the_switchs():
    for view, frames in (({}, CLEAR), (STANDING, RELEASE)):
        end = after(ISLAND, switch=TRAIN)
        assert end.sees(*[view] * (frames - 1), switch=TRAIN).own
        stick = end.sees(view, switch=TRAIN)
        assert stick.is_set and not stick.own


def test_the_output_ends_when_the_switchs_code_returns_with_no_train_moving_away():
    assert not after(ISLAND, LEAVING).sees(STANDING, switch=TRAIN).output
    for view in (LEAVING, ISLAND):
        end = after(ISLAND)
        assert end.sees(view, STANDING, switch=TRAIN).output
        assert not end.sees(LEAVING, switch=TRAIN, side=OUTER).output
