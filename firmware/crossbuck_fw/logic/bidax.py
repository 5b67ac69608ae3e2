"""Connects the stick's rules to what the unit sees, and to its partner by link or by wire."""

from ..faults import PAIR_MISMATCH
from ..frame import frames
from ..link import packet
from ..link.link import EAST_PORT, WEST_PORT
from ..viper import const
from ..wiring import BIDAX_IN
from .evidence import Evidence
from .sight import OUTER, QUIET, SILENT, TRAIN, VOUCHES, Sight
from .stick import Stick

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..link.link import Link, Peer
    from ..service.settings import Settings
    from ..unit import Unit

FORMS = ("off", "vital-io", "pso")
EASTERN, HAS_SWITCH = const(0x10), const(0x20)
_STANDING_FRAMES = const(30)  # longer than the speed takes to be found again after the island


class BiDax:
    def __init__(self, settings: "Settings", link: "Link | None") -> None:
        self.partner_is_east = settings.bidax_offset > 0
        self._by_rail, by_wire = settings.bidax == "pso", not settings.bidax_address
        clear_frames = frames(settings.approach_clear_time)
        self._release_frames = frames(settings.stick_release_time)
        self.sight = Sight()
        self.stick = Stick(self._by_rail, clear_frames, self._release_frames)
        inner_ft = settings.approach_east if self.partner_is_east else settings.approach_west
        overlaps = inner_ft + settings.island > abs(settings.bidax_offset)
        self.evidence = Evidence(self._by_rail, by_wire, clear_frames, overlaps)
        self._stick_ez, self._clear_ez = settings.stick_ez, settings.approach_clear_ez
        self._looks_only_outwards = not inner_ft
        self._still = self._unheard = 0  # frames
        self._partner: Peer | None = None
        self._switch: Peer | None = None
        self._form = FORMS.index(settings.bidax) + (HAS_SWITCH if settings.switch_address else 0)
        self._spacing = abs(settings.bidax_offset)
        self.faults = 0
        inner, outer = (EAST_PORT, WEST_PORT) if self.partner_is_east else (WEST_PORT, EAST_PORT)
        if link and settings.bidax_address:
            self._partner = link.peer(settings.bidax_address, inner)
            told = self._partner.told
            told[packet.PAIR_FORM_AT] = self._form + (0 if self.partner_is_east else EASTERN)
            packet.put16(told, packet.PAIR_SPACING_AT, self._spacing)
        if link and settings.switch_address:
            self._switch = link.peer(settings.switch_address, outer)

    def update(self, unit: "Unit", side: int) -> None:
        """`side` is the second receiver's word: -1 west, 1 east, 0 unknown."""
        self._look(unit)
        self.sight.side = side if self.partner_is_east else -side
        if self._looks_only_outwards and (self.sight.closing or self.sight.receding):
            self.sight.side = OUTER
        self._listen(unit.board.frame.inputs)
        self.stick.update(self.sight)
        self.evidence.update(self.sight, self.stick)

    def tell(self, output: bool) -> None:
        """`output` is the stick's, as it left the vital chain."""
        if self._partner:
            says = self.evidence.says
            self._partner.told[0] |= (
                packet.BIDAX_TRAIN | says if output else packet.BIDAX_QUIET | says & ~VOUCHES
            )

    def _look(self, unit: "Unit") -> None:
        sight, tracker = self.sight, unit.tracker
        believed, train = unit.meter.believed.granted, tracker.train()
        # The island's pickup delay also runs after a boot or a fault, with no train on it.
        sight.island = unit.island.shunted or (sight.island and not unit.island.clear.granted)
        sight.island = sight.island and believed
        expected = tracker.followed_in or self.stick.is_held()  # as a test shunt is not
        sight.ringing = expected if sight.island else unit.approach.due
        if not self._partner and unit.caution.faults and not sight.island:
            sight.ringing = (
                False  # it now rings for the partner's trains first, and a wire cannot say so
            )
        end = tracker.main.locator.end
        percent = 100 * train.distance if train.known else 100 * end
        sight.within_stick_ez = percent < self._stick_ez * end
        sight.within_clear_ez = percent < self._clear_ez * end

        sight.closing, sight.receding = tracker.closing, tracker.receding
        still = not (sight.island or sight.closing or sight.receding)
        sight.vacant = still and tracker.vacant and tracker.following.granted and not tracker.faults
        self._still = min(self._still + 1, _STANDING_FRAMES) if still and not sight.vacant else 0
        sight.standing = self._still == _STANDING_FRAMES

    def _listen(self, inputs: int) -> None:
        sight, partner, switch = self.sight, self._partner, self._switch
        sight.switch = _code(switch.heard[0]) if switch else SILENT
        if partner:
            sight.partner_says = partner.heard[0] if self._agrees(partner) else 0
            sight.partner = _code(sight.partner_says)
        else:
            sight.partner = TRAIN if inputs & BIDAX_IN else QUIET

        # A train silences a PSO. One that stays silent with no train in sight has failed.
        pso = switch or (partner if self._by_rail else None)
        if pso:
            unheard = sight.vacant and not pso.fresh
            self._unheard = min(self._unheard + 1, self._release_frames) if unheard else 0
            pso.may_fall_silent = self._unheard < self._release_frames

    def _agrees(self, partner: "Peer") -> bool:
        if partner.fresh:
            form = self._form + (EASTERN if self.partner_is_east else 0)
            spacing = packet.get16(partner.heard, packet.PAIR_SPACING_AT)
            agreed = partner.heard[packet.PAIR_FORM_AT] == form and spacing == self._spacing
            self.faults = 0 if agreed else PAIR_MISMATCH
        return not self.faults


def _code(flags: int) -> int:
    flags &= packet.BIDAX_QUIET | packet.BIDAX_TRAIN
    if flags == packet.BIDAX_QUIET:
        return QUIET
    return TRAIN if flags == packet.BIDAX_TRAIN else SILENT
