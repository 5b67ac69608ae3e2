"""Each test gives a story in which DAX is withheld, or a word said, and then what must undo it."""

from types import SimpleNamespace

from crossbuck_fw.logic.evidence import Evidence
from crossbuck_fw.logic.sight import (
    BACKING,
    EMPTY,
    INNER,
    ON_ISLAND,
    OUTER,
    QUIET,
    SILENT,
    TRAIN,
    VOUCHES,
)
from rules.stand_ins import sealable, sight

JOINING = 4  # frames
IDLE = {"partner_says": EMPTY}
CLOSING, LEAVING, STANDING = {"closing": True}, {"receding": True}, {"standing": True}
ISLAND = {"island": True}

# The partner's train: announced, on the partner's island, and then coming this way.
HELD = {"stick": "partner", "partner": TRAIN}
ANNOUNCED = HELD | {"partner_says": VOUCHES}
ENTERED = HELD | {"partner_says": VOUCHES | ON_ISLAND}
COMING = ANNOUNCED | CLOSING

# This end's train.
OWN = {"stick": "own"}
GONE_IN = [IDLE | CLOSING, OWN | ISLAND, OWN | LEAVING]

# A train from the siding.
REVERSED, SILENCED = {"stick": "switch", "switch": TRAIN}, {"stick": "switch"}


def after(*views, by_rail=False, by_wire=False, overlaps=False, first=IDLE):
    rule = sealable(Evidence(by_rail, by_wire, JOINING, overlaps))
    assert not rule.suppresses and not rule.says
    for view in [first, *views] if first else views:
        seen = dict(view)
        holder = seen.pop("stick", None)
        stick = SimpleNamespace(own=holder == "own", by_switch=holder == "switch")
        stick.is_set, stick.is_held = seen.pop("is_set", bool(holder)), bool(holder).__bool__
        rule.update(sight(**seen), stick)
        sealable(rule)
    return rule


def withheld(*views, **form):
    return after(*views, **form).suppresses


def vouches(*views, **form):
    return bool(after(*views, **form).says & VOUCHES)


def test_each_end_says_whether_it_is_empty_and_whether_its_island_is_occupied():
    assert [after(view).says for view in ({}, ISLAND, STANDING)] == [EMPTY, ON_ISLAND, 0]


def test_dax_is_withheld_for_a_train_that_the_partner_vouches_for():
    assert withheld(ANNOUNCED, ENTERED, ANNOUNCED, COMING)
    assert not withheld(HELD)
    assert not withheld(ENTERED, HELD | CLOSING | {"partner_says": ON_ISLAND})
    assert not withheld(ENTERED, COMING | {"side": OUTER})
    assert not withheld(ENTERED, COMING | {"is_set": False})
    assert not withheld(ENTERED, COMING | {"stick": None}, COMING)


def test_a_wire_cannot_vouch_so_its_signal_is_enough_unless_a_train_stands_here():
    assert withheld(HELD, HELD | CLOSING, by_wire=True)
    assert not withheld(HELD | STANDING, HELD | CLOSING, by_wire=True)
    assert withheld(ENTERED | STANDING, COMING)


def test_an_announcement_is_news_only_if_the_partner_was_quiet_just_before():
    assert not withheld({"partner": SILENT}, ENTERED, COMING)
    assert not withheld(ENTERED, COMING, first=None)


def test_an_announcement_is_not_believed_while_there_is_another_train_here():
    assert not withheld(ENTERED | OWN, COMING)
    assert not withheld(ENTERED | {"ringing": True}, COMING)
    assert not withheld(ISLAND, STANDING, ENTERED | STANDING, COMING)
    assert not withheld(ENTERED | STANDING, COMING, first=STANDING)  # there since boot
    assert withheld(ISLAND, IDLE, ENTERED, COMING)


def test_a_train_seen_before_the_announced_one_could_be_is_another():
    assert not withheld(ANNOUNCED, COMING)
    assert not withheld(ANNOUNCED, COMING, ENTERED | CLOSING)
    assert withheld(ANNOUNCED, COMING, overlaps=True)


def test_an_earlier_trains_entry_does_not_count_for_the_next():
    assert not withheld(ENTERED, ANNOUNCED | ISLAND, IDLE, ANNOUNCED, COMING)


def test_a_train_that_stops_short_of_the_partner_is_no_longer_expected():
    assert not withheld(ANNOUNCED, HELD | {"partner": QUIET})
    assert withheld(ENTERED, HELD | CLOSING | {"partner": QUIET})


def test_silence_is_a_train_on_a_rail_borne_link_and_a_failure_on_any_other():
    silent = HELD | CLOSING | {"partner": SILENT}
    assert withheld(ENTERED, silent, by_rail=True)
    assert not withheld(ENTERED, silent)
    assert not withheld(ANNOUNCED, HELD | {"partner": SILENT}, by_rail=True)


def test_code_a_proves_that_no_train_is_between_the_two():
    assert not withheld(ENTERED, HELD | CLOSING | {"partner": QUIET}, by_rail=True)
    assert withheld(ENTERED, HELD | ISLAND | {"partner": QUIET}, by_rail=True)


def test_a_train_that_follows_the_announced_one_over_the_island_gets_its_dax():
    assert withheld(ENTERED, COMING, ANNOUNCED | ISLAND, ANNOUNCED | ISLAND)
    assert not withheld(ENTERED, COMING, ANNOUNCED | ISLAND, COMING)


def test_an_announced_train_that_backs_is_reported_and_no_longer_trusted():
    backing, standing = ANNOUNCED | LEAVING, ANNOUNCED | STANDING
    assert after(ENTERED, COMING, backing).says == BACKING
    assert after(ENTERED, COMING, backing, standing).says == 0
    assert after(ENTERED, COMING, backing, standing, backing).says == BACKING
    assert not withheld(ENTERED, COMING, backing, COMING)
    for between in (COMING, standing | {"is_set": False}, ANNOUNCED | ISLAND):
        assert after(ENTERED, COMING, backing, between, backing).says == 0
    assert after(backing, first=None).says == 0
    assert after(ENTERED, HELD | LEAVING).says == 0  # no longer vouched for
    assert after({"partner": SILENT}, backing).says == 0  # never expected


def test_this_end_vouches_for_a_train_that_it_saw_while_the_partner_saw_none():
    for count in (1, 2, 3):
        assert vouches(*GONE_IN[:count])
    assert vouches(IDLE | CLOSING, CLOSING, OWN | ISLAND, OWN | ISLAND, OWN | LEAVING, OWN)
    assert not vouches(IDLE)
    assert not vouches(CLOSING | {"partner_says": VOUCHES})
    assert not vouches(IDLE | CLOSING, first=None)  # it may have come by before the boot
    assert not vouches(ISLAND, IDLE | CLOSING)
    assert not vouches(IDLE | CLOSING | {"stick": "switch"})


def test_it_does_not_vouch_for_a_train_while_the_partners_is_still_awaited():
    assert not vouches(ENTERED, IDLE, IDLE | CLOSING)
    assert vouches(ENTERED, ANNOUNCED | ISLAND, IDLE, IDLE | CLOSING)
    assert vouches(ANNOUNCED, IDLE, IDLE | CLOSING)  # it never entered
    assert vouches(HELD | {"partner_says": ON_ISLAND}, IDLE, IDLE | CLOSING)
    assert vouches({"partner": SILENT}, ENTERED, IDLE, IDLE | CLOSING)
    assert not vouches(ENTERED, HELD, IDLE, IDLE | CLOSING)


def test_it_stops_vouching_for_a_train_that_does_not_come_on():
    for view in ({}, LEAVING, CLOSING | {"side": INNER}):
        assert not vouches(IDLE | CLOSING, view, CLOSING)
    assert not vouches(IDLE | CLOSING, STANDING)
    assert vouches(IDLE | CLOSING, STANDING, CLOSING)


def test_it_stops_vouching_when_its_train_turns_back_or_is_followed_or_the_stick_ends():
    for view in (OWN | CLOSING, OWN | ISLAND, LEAVING):
        assert not vouches(*GONE_IN, view, OWN | LEAVING)
    assert vouches(*GONE_IN, OWN | CLOSING, IDLE, IDLE | CLOSING)


def test_dax_is_withheld_for_this_ends_train_only_when_the_partner_sees_it_back():
    backing = OWN | {"partner_says": BACKING}
    assert withheld(*GONE_IN, backing)
    assert withheld(*GONE_IN, backing | CLOSING)
    assert not withheld(*GONE_IN, OWN | CLOSING | IDLE)
    assert not withheld(*GONE_IN[:2], backing | ISLAND)


def test_a_train_from_the_siding_silences_the_switch_before_it_is_seen():
    assert withheld(REVERSED, SILENCED, SILENCED | CLOSING)
    assert not withheld(REVERSED, REVERSED)
    assert not withheld(REVERSED, SILENCED | CLOSING)
    assert not withheld(REVERSED | {"switch": QUIET}, SILENCED)
    assert not withheld(SILENCED | CLOSING, first=None)


def test_it_must_come_into_sight_within_the_approach_clear_time():
    assert withheld(REVERSED, *[SILENCED] * JOINING)
    assert not withheld(REVERSED, *[SILENCED] * (JOINING + 1))
    for view in (CLOSING, ISLAND):
        assert withheld(REVERSED, SILENCED, *[SILENCED | view] * 2 * JOINING)


def test_it_is_no_longer_expected_once_it_leaves_or_the_switch_is_heard_or_the_stick_ends():
    for view in (LEAVING, ISLAND, {"switch": QUIET}, {"is_set": False}):
        assert not withheld(REVERSED, SILENCED, SILENCED | view, SILENCED | CLOSING)


def test_a_train_from_the_siding_is_not_vouched_for():
    assert not vouches(REVERSED, SILENCED, IDLE | CLOSING | {"stick": "partner"})
