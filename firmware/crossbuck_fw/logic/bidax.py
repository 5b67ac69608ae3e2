"""Connects the stick's rules to what the unit sees, and to its partner by link or by wire."""

from ..faults import PAIR_MISMATCH
from ..frame import frames
from ..link import packet
from ..link.link import EAST_PORT, WEST_PORT
from ..wiring import BIDAX_IN
from .stick import QUIET, SILENT, TRAIN, Sight, Stick

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..link.link import Link, Peer
    from ..service.settings import Settings
    from ..tracking.tracker import Tracker

_FORMS = ("vital-io", "pso")
_EASTERN, _HAS_SWITCH = 0x10, 0x20


class BiDax:
    def __init__(self, settings: "Settings", link: "Link | None") -> None:
        self.partner_is_east = settings.bidax_offset > 0
        self.sight = Sight()
        by_rail = settings.bidax == "pso"
        self.stick = Stick(
            by_rail, frames(settings.approach_clear_time), frames(settings.stick_release_time)
        )
        self._stick_ez, self._clear_ez = 10 * settings.stick_ez, 10 * settings.approach_clear_ez
        self._partner: Peer | None = None
        self._switch: Peer | None = None
        self._form = (
            1 + _FORMS.index(settings.bidax) + (_HAS_SWITCH if settings.switch_address else 0)
        )
        self._spacing = abs(settings.bidax_offset)
        self.faults = 0
        if not link:
            return
        inner, outer = (EAST_PORT, WEST_PORT) if self.partner_is_east else (WEST_PORT, EAST_PORT)
        if settings.bidax_address:
            self._partner = link.peer(settings.bidax_address, inner)
            self._partner.may_fall_silent = by_rail
            self._partner.told[packet.PAIR_FORM_AT] = self._form + (
                0 if self.partner_is_east else _EASTERN
            )
            packet.put16(self._partner.told, packet.PAIR_SPACING_AT, self._spacing)
        if settings.switch_address:
            self._switch = link.peer(settings.switch_address, outer)
            self._switch.may_fall_silent = True

    def update(
        self, tracker: "Tracker", ringing: bool, island: bool, side: int, inputs: int
    ) -> None:
        """`side` is the second receiver's word: -1 west, 1 east, 0 unknown."""
        sight, train = self.sight, tracker.train()
        ez = train.distance * 1000 // tracker.main.locator.end if train.known else 1000
        sight.ringing, sight.island = ringing, island
        sight.within_stick_ez, sight.within_clear_ez = ez < self._stick_ez, ez < self._clear_ez
        sight.moving = tracker.closing or tracker.receding
        sight.side = side if self.partner_is_east else -side
        sight.switch = _code(self._switch.heard[0]) if self._switch else SILENT
        if self._partner:
            flags = self._partner.heard[0] if self._agrees(self._partner) else 0
            sight.partner, sight.partner_sees_it_back = _code(flags), flags & packet.BACKING != 0
        else:
            sight.partner = TRAIN if inputs & BIDAX_IN else QUIET
        self.stick.update(sight)

    def tell(self, output: bool, receding: bool) -> None:
        """`output` is the stick's, as it left the vital chain."""
        if self._partner:
            backing = packet.BACKING if self.stick.coming and receding else 0
            self._partner.told[0] |= (
                packet.BIDAX_TRAIN if output else packet.BIDAX_QUIET
            ) | backing

    def _agrees(self, partner: "Peer") -> bool:
        if partner.fresh:
            form = self._form + (_EASTERN if self.partner_is_east else 0)
            spacing = packet.get16(partner.heard, packet.PAIR_SPACING_AT)
            agreed = partner.heard[packet.PAIR_FORM_AT] == form and spacing == self._spacing
            self.faults = 0 if agreed else PAIR_MISMATCH
        return not self.faults


def _code(flags: int) -> int:
    flags &= packet.BIDAX_QUIET | packet.BIDAX_TRAIN
    return (
        QUIET if flags == packet.BIDAX_QUIET else TRAIN if flags == packet.BIDAX_TRAIN else SILENT
    )
