from crossbuck_fw.logic.cab import LEAST_CARRIER, NO_CODE, RESTRICTIVE, CabDisplay, read_code
from crossbuck_fw.sensing.overlay import CODES
from rules.stand_ins import frames_until, sealable

SILENCE, GARBLE = None, NO_CODE
OVERDUE = 30  # frames


def tones(message):
    return [2000 * (CODES[message] >> k & 1) for k in range(7)]


def test_each_pair_of_tones_is_its_message_and_any_other_number_is_none():
    assert [read_code(tones(message), 8000) for message in range(21)] == list(range(21))
    assert read_code([2000, 0, 0, 0, 0, 0, 0], 8000) == NO_CODE
    assert read_code([2000, 2000, 2000, 0, 0, 0, 0], 8000) == NO_CODE


def test_the_stronger_tone_must_be_an_eighth_of_the_carrier():
    assert read_code(tones(5), 16000) == 5
    assert read_code(tones(5), 16001) == NO_CODE


def test_the_weaker_tone_must_be_55_percent_of_it_and_all_others_under_35():
    first = CODES.index(0b11)
    for weaker, other, read in ((1100, 699, first), (1099, 0, NO_CODE), (1100, 700, NO_CODE)):
        assert read_code([2000, weaker, other, 0, 0, 0, 0], 8000) == read


class Cab:
    def __init__(self, *heard):
        self.display = sealable(CabDisplay(OVERDUE / 10))
        self.hears(*heard)

    def hears(self, *messages):
        for message in messages:
            levels = [2000] * 7 if message == GARBLE else tones(message or 4)
            self.display.update(levels, LEAST_CARRIER - (message is SILENCE))
        shown = sealable(self.display)
        return shown.message, shown.failed, shown.renewed

    def fails_in(self, message):
        return frames_until(lambda: self.hears(message) == (RESTRICTIVE, True, True), 2 * OVERDUE)


def test_the_display_starts_restrictive_and_changes_after_three_frames_that_agree():
    cab = Cab()
    assert cab.hears() == (RESTRICTIVE, True, False)
    assert cab.hears(5, 5) == (RESTRICTIVE, True, False)
    assert cab.hears(5) == (5, False, True)
    assert cab.hears(5) == (5, False, False)
    assert cab.hears(6, 6, 7, 7) == (5, False, False)
    assert cab.hears(7) == (7, False, True)


def test_too_weak_a_carrier_is_no_site_and_the_message_holds_until_the_next_is_overdue():
    cab = Cab(5, 5, 5)
    assert cab.hears(*[SILENCE] * (OVERDUE - 1)) == (5, False, False)
    assert cab.fails_in(SILENCE) == 1
    assert cab.fails_in(SILENCE) == OVERDUE
    assert Cab().fails_in(SILENCE) == OVERDUE


def test_a_site_that_cannot_be_read_for_eight_frames_is_restrictive():
    for cab in (Cab(), Cab(5, 5, 5), Cab(GARBLE, GARBLE, SILENCE)):
        assert cab.fails_in(GARBLE) == 8
        assert cab.fails_in(GARBLE) == OVERDUE


def test_the_same_message_is_news_only_after_a_gap_of_over_eight_frames():
    for gap, renewed in ((5, False), (6, True)):
        assert Cab(5, 5, 5).hears(*[SILENCE] * gap, 5, 5, 5) == (5, False, renewed)


def test_the_restrictive_message_when_sent_is_no_failure():
    cab = CabDisplay(3)
    for _ in range(3):
        cab.update(tones(RESTRICTIVE), LEAST_CARRIER)
    assert (cab.message, cab.failed, cab.renewed) == (RESTRICTIVE, False, True)
