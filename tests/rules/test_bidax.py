"""What a Bi-DAX end makes of its unit and its link, and what it tells its partner."""

from types import SimpleNamespace as Has

from crossbuck_fw.faults import LOSS_OF_SHUNT, PAIR_MISMATCH, SHORT_WARNING
from crossbuck_fw.link.link import EAST_PORT, WEST_PORT
from crossbuck_fw.link.packet import BIDAX_QUIET, BIDAX_TRAIN, DAX_CLEAR
from crossbuck_fw.logic.bidax import BiDax
from crossbuck_fw.logic.sight import EMPTY, INNER, ON_ISLAND, OUTER, QUIET, SILENT, TRAIN, VOUCHES
from crossbuck_fw.wiring import BIDAX_IN, MAINTENANCE
from rules.stand_ins import (
    Link,
    Tracker,
    feet,
    frames_until,
    island,
    permit,
    sealable,
    settings,
    train,
)

PARTNER, SWITCH = 7, 9
CLEAR, RELEASE = 10, 40  # frames
PAIR = {"bidax": "vital-io", "bidax_offset": 5000, "bidax_address": PARTNER}
TIMES = {"approach_clear_time": 1, "stick_release_time": 4}
CLOSING, STANDING = Tracker(train(900, 50)), Tracker(train(900))


class End:
    def __init__(self, **values):
        self.values, self.link = PAIR | TIMES | values, Link()
        self.rule = BiDax(settings(**self.values), self.link)
        sealable(self.rule, may_be_absent=("_partner", "_switch"))
        peers = {address: peer for (address, _), peer in self.link.peers.items()}
        self.partner, self.switch = peers.get(PARTNER), peers.get(SWITCH)

    def sees(self, tracker=None, at=None, due=False, side=0, inputs=0, believed=True, caution=0):
        tracker = tracker or Tracker()
        tracker.main = Has(locator=Has(end=feet(1000)))
        unit = Has(tracker=tracker, island=at or island(), approach=Has(due=due))
        unit.meter, unit.caution = Has(believed=permit(believed)), Has(faults=caution)
        unit.board = Has(frame=Has(inputs=inputs))
        self.rule.update(unit, side)
        sealable(self.rule, may_be_absent=("_partner", "_switch"))
        return sealable(self.rule.sight)

    def hears(self, flags, **differing):
        """From a partner that is set up as this end's mirror image, but for what differs."""
        mirror = self.values | {"bidax_offset": -self.values["bidax_offset"]} | differing
        self.partner.heard[:], self.partner.fresh = End(**mirror).partner.told, True
        self.partner.heard[0] = flags
        return self

    def tells(self, output):
        self.partner.told[0] = DAX_CLEAR
        self.rule.tell(output)
        return self.partner.told[0] ^ DAX_CLEAR


def test_the_partner_is_on_the_inner_port_and_the_switch_on_the_outer():
    for offset, inner, outer in ((1, EAST_PORT, WEST_PORT), (-1, WEST_PORT, EAST_PORT)):
        end = End(bidax_offset=offset, switch_address=SWITCH)
        assert set(end.link.peers) == {(PARTNER, inner), (SWITCH, outer)}
        assert end.sees(side=offset).side == INNER
        assert end.sees(side=-offset).side == OUTER
    assert not End(bidax_address=0).link.peers


def test_with_a_joint_on_the_inner_side_every_moving_train_is_outside():
    for end in (End(approach_east=0), End(approach_west=0, bidax_offset=-5000)):
        sides = [end.sees(Tracker(train(900, ft_s))).side for ft_s in (1, -1, 0)]
        assert sides == [OUTER, OUTER, 0]
    assert End(approach_west=0).sees(CLOSING).side == 0


def test_the_two_ez_limits_are_in_hundredths_of_the_approach():
    end = End(stick_ez=20, approach_clear_ez=80)
    for ft, expected in ((199, (1, 1)), (200, (0, 1)), (799, (0, 1)), (800, (0, 0))):
        seen = end.sees(Tracker(train(ft, 50)))
        assert (seen.within_stick_ez, seen.within_clear_ez) == expected
    assert not End(stick_ez=100).sees().within_stick_ez


def test_the_island_is_occupied_through_its_pickup_delay_but_only_after_a_believed_shunt():
    end, picking_up = End(), island(clear=False)
    views = (picking_up, island(shunted=True), picking_up, island())
    assert [end.sees(at=at).island for at in views] == [False, True, True, False]
    end.sees(at=island(shunted=True))
    assert not end.sees(at=picking_up, believed=False).island


def test_a_shunt_on_the_island_rings_only_if_a_train_was_expected():
    shunt = {"at": island(shunted=True), "due": True}
    assert End().sees(Tracker(followed_in=True), **shunt).ringing
    assert not End().sees(Tracker(followed_in=False), **shunt).ringing
    end = End().hears(BIDAX_TRAIN)
    end.sees()
    assert end.sees(Tracker(followed_in=False), **shunt).ringing


def test_a_cautious_end_on_a_wire_announces_a_train_only_from_its_island():
    assert not End(bidax_address=0).sees(CLOSING).ringing
    assert End(bidax_address=0).sees(CLOSING, due=True).ringing
    assert End().sees(CLOSING, due=True, caution=SHORT_WARNING).ringing
    assert not End(bidax_address=0).sees(CLOSING, due=True, caution=SHORT_WARNING).ringing
    assert End(bidax_address=0).sees(at=island(shunted=True), caution=SHORT_WARNING).ringing


def test_the_track_is_vacant_only_when_nothing_at_all_says_otherwise():
    assert End().sees().vacant
    assert not End().sees(at=island(shunted=True)).vacant
    doubts = [
        {"closing": True},
        {"receding": True},
        {"following": False},
        {"faults": LOSS_OF_SHUNT},
    ]
    for tracker in [STANDING, *(Tracker(**doubt) for doubt in doubts)]:
        assert not End().sees(tracker).vacant


def test_a_train_is_standing_after_three_seconds_without_motion():
    end = End()
    for other in (Tracker(), CLOSING, Tracker(train(900, -50))):
        assert frames_until(lambda: end.sees(STANDING).standing) == 30
        assert end.sees(STANDING).standing
        assert not end.sees(other).standing


def test_a_wire_is_a_train_when_energised_and_is_told_nothing_more():
    end = End(bidax_address=0)
    assert end.sees(inputs=MAINTENANCE).partner == QUIET
    assert end.sees(inputs=BIDAX_IN).partner == TRAIN
    assert end.rule.evidence.suppresses
    end.rule.tell(True)


def test_a_code_is_exactly_one_of_the_two_flags():
    codes = {0: SILENT, BIDAX_QUIET: QUIET, BIDAX_TRAIN: TRAIN, BIDAX_QUIET | BIDAX_TRAIN: SILENT}
    for flags, code in codes.items():
        end = End(switch_address=SWITCH).hears(flags | EMPTY)
        end.switch.heard[0] = flags | DAX_CLEAR
        seen = end.sees()
        assert (seen.partner, seen.switch, seen.partner_says) == (code, code, flags | EMPTY)
    assert End().sees().switch == SILENT


def test_a_partner_whose_settings_disagree_is_ignored_until_they_agree():
    for offset in (5000, -5000):
        wrong = [{"bidax": "pso"}, {"switch_address": SWITCH}, {"bidax_offset": offset}]
        for differing in [*wrong, {"bidax_offset": 1 - offset}]:
            end = End(bidax_offset=offset)
            assert end.rule.faults == 0
            seen = end.hears(BIDAX_TRAIN, **differing).sees()
            assert (seen.partner, seen.partner_says, end.rule.faults) == (SILENT, 0, PAIR_MISMATCH)
            assert end.hears(BIDAX_TRAIN).sees().partner == TRAIN
            assert end.rule.faults == 0


def test_the_pairs_form_is_sent_as_a_fixed_code_so_that_releases_can_be_mixed():
    """1 for vital I/O and 2 for PSO; 16 from the eastern end; 32 with a switch; then the feet."""
    assert End().partner.told[1:4] == bytes([1]) + (5000).to_bytes(2, "little")
    assert End(bidax="pso", bidax_offset=-1, switch_address=SWITCH).partner.told[1] == 2 + 16 + 32


def test_a_partner_that_is_not_heard_is_no_mismatch():
    end = End()
    assert end.sees().partner == SILENT
    assert end.rule.faults == 0


def test_the_partner_is_told_what_is_seen_and_vouched_for_only_with_the_output():
    end = End().hears(BIDAX_QUIET | EMPTY)
    end.sees()
    assert end.tells(False) == BIDAX_QUIET | EMPTY
    end.sees(CLOSING)
    end.sees(at=island(shunted=True))
    assert end.tells(True) == BIDAX_TRAIN | VOUCHES | ON_ISLAND
    assert end.tells(False) == BIDAX_QUIET | ON_ISLAND


def test_the_sticks_timers_are_the_settings():
    for tracker, frames in ((Tracker(), CLEAR), (Tracker(train(100)), RELEASE)):
        end = End()
        end.sees(at=island(shunted=True))
        assert frames_until(lambda: end.sees(tracker) and not end.rule.stick.is_set) == frames  # noqa: B023


def test_only_the_pso_form_takes_silence_for_a_train():
    for form, by_rail in (("pso", True), ("vital-io", False)):
        end = End(bidax=form)
        for flags in (BIDAX_QUIET, BIDAX_TRAIN | VOUCHES | ON_ISLAND, 0):
            end.hears(flags).sees()
        assert end.rule.evidence.suppresses == by_rail
        end.sees(at=island(shunted=True))
        assert end.partner.may_fall_silent == by_rail
        end = End(bidax=form)
        end.sees(at=island(shunted=True))
        assert end.rule.stick.output != by_rail


def test_a_train_may_be_seen_before_the_partners_island_only_if_the_approach_passes_it():
    for approach, overlaps in ((5000 - 120, False), (5000 - 119, True)):
        end = End(approach_east=approach, island=120)
        end.hears(BIDAX_QUIET).sees()
        end.hears(BIDAX_TRAIN | VOUCHES).sees(CLOSING)
        assert end.rule.evidence.suppresses == overlaps


def test_a_train_from_the_siding_is_expected_for_the_approach_clear_time():
    end = End(switch_address=SWITCH)
    end.switch.heard[0] = BIDAX_TRAIN
    end.sees()
    end.switch.heard[0] = 0
    assert frames_until(lambda: end.sees() and not end.rule.evidence.suppresses) == CLEAR + 1


def test_a_pso_that_is_silent_for_the_release_time_with_no_train_in_sight_has_failed():
    for end in (End(bidax="pso"), End(switch_address=SWITCH)):
        pso = end.switch or end.partner
        for fresh, tracker in ((False, STANDING), (True, Tracker()), (False, CLOSING)):
            assert frames_until(lambda: end.sees() and not pso.may_fall_silent) == RELEASE  # noqa: B023
            pso.fresh = fresh
            end.sees(tracker)
            assert pso.may_fall_silent
            pso.fresh = False
