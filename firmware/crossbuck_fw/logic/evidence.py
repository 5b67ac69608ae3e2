"""Whether the train that is coming is really the one that the stick was set for.

A stick outlasts its train, and can be set by a unit that has mistaken which side a train is on. On
the stick alone, a following, reversing or opposing train would lose its DAX. So DAX is withheld
only while both ends can account for the train. Any doubt costs a needless DAX, and no more.
"""

from ..viper import const
from .sight import (
    BACKING,
    EMPTY,
    INNER,
    ON_ISLAND,
    OUTER,
    QUIET,
    SILENT,
    TRAIN,
    VOUCHES,
    Sight,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .stick import Stick

# Where the train is that this end saw first.
_NONE = const(0)
_OUTSIDE = const(1)
_ON_ISLAND = const(2)
_GONE_IN = const(3)
_IN_DOUBT = const(4)  # it has turned back, or another has followed it


class Evidence:
    def __init__(self, by_rail: bool, by_wire: bool, joining_frames: int, overlaps: bool) -> None:
        """`overlaps`: this unit's approach runs on through the partner's island."""
        self._overlaps = overlaps
        self._by_rail, self._by_wire, self._joining_frames = by_rail, by_wire, joining_frames
        self._island, self._partner, self._switch = False, SILENT, SILENT  # in the frame before
        self._passed = True  # what it sees may have been over its island, or there since boot

        self._coming = False  # the partner's train has yet to pass this island
        self._vouched = self._entered = self._backed = False  # of that train
        self._awaited = False  # the same, but it outlasts the stick
        self._joining = 0  # frames left in which a train from the siding may come into sight
        self._mine = _NONE

        self.suppresses = False
        self.says = 0

    def update(self, sight: Sight, stick: "Stick") -> None:
        self._passed = sight.island or (self._passed and not sight.vacant)
        self._follow_the_partners_train(sight, stick)
        self._follow_a_joining_train(sight, stick)
        self._follow_my_train(sight, stick)
        self._island, self._partner, self._switch = sight.island, sight.partner, sight.switch

        returning = stick.own and self._mine >= _GONE_IN and sight.partner_says & BACKING != 0
        from_inside = (self._coming and self._vouched) or self._joining > 0 or returning
        self.suppresses = stick.is_set and from_inside and sight.side != OUTER

        self.says = (
            VOUCHES * (_NONE < self._mine < _IN_DOUBT and not sight.standing)
            + BACKING * (self._backed and sight.receding)
            + EMPTY * sight.vacant
            + ON_ISLAND * sight.island
        )

    def _follow_the_partners_train(self, sight: Sight, stick: "Stick") -> None:
        if sight.partner == TRAIN:
            # Only a change heard as it happens is news: after a silence the train could be anywhere.
            another = (
                stick.own or self._passed or sight.ringing or (self._by_wire and sight.standing)
            )
            if self._partner == QUIET and not another:
                self._coming, self._entered = True, self._by_wire
            self._vouched = self._by_wire or sight.partner_says & VOUCHES != 0
            self._entered = self._entered or sight.partner_says & ON_ISLAND != 0
            self._awaited = self._awaited or (self._coming and self._vouched and self._entered)
        elif not self._entered or (sight.partner == SILENT and not self._by_rail):
            self._coming = False  # it stopped short of the partner, or the link has failed

        self._backed = self._backed or (self._coming and self._vouched and sight.receding)
        rails_empty = self._by_rail and sight.partner == QUIET
        if not sight.island and (self._island or rails_empty):
            self._coming = self._awaited = self._backed = False
        # What moves away from here, or is seen before it could be, is not the train announced.
        too_soon = not (sight.vacant or self._entered or self._overlaps)
        if sight.receding or too_soon or not stick.is_held():
            self._coming = False
        self._backed = self._backed and stick.is_set and not sight.closing
        if not self._coming:
            self._vouched = self._entered = False

    def _follow_a_joining_train(self, sight: Sight, stick: "Stick") -> None:
        """A train from the siding silences the switch's code C before it comes into sight."""
        if self._switch == TRAIN and sight.switch == SILENT and sight.vacant:
            self._joining = self._joining_frames
        elif self._joining and not (sight.closing or sight.island):
            self._joining -= 1
        left = sight.receding or (self._island and not sight.island)
        if left or sight.switch != SILENT or not stick.is_set:
            self._joining = 0

    def _follow_my_train(self, sight: Sight, stick: "Stick") -> None:
        mine = self._mine
        if mine == _NONE:
            unexplained = not (self._passed or self._awaited or self._joining or stick.by_switch)
            if sight.closing and unexplained and sight.partner_says & EMPTY:
                mine = _OUTSIDE
        elif mine == _OUTSIDE:
            if sight.island:
                mine = _ON_ISLAND
            elif sight.vacant or sight.receding or sight.side == INNER:
                mine = _NONE
        elif not stick.own:
            mine = _NONE
        elif mine == _ON_ISLAND:
            mine = _ON_ISLAND if sight.island else _GONE_IN
        elif sight.closing or sight.island:
            mine = _IN_DOUBT
        self._mine = mine
