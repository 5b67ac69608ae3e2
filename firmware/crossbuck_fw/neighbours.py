"""The part of the frame that concerns other crossings: UAX in, and DAX and Bi-DAX out."""

from .faults import LINK
from .link.link import EAST_PORT, WEST_PORT
from .link.packet import DAX_CLEAR as DAX_CLEAR_FLAG
from .logic.dax import Dax
from .logic.uax import Uax
from .permit import Permit
from .tracking.passage import Passage
from .viper import const
from .wiring import BIDAX_OUT, DAX_CLEAR

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .link.link import Link, Peer
    from .logic.bidax import BiDax
    from .service.settings import Settings
    from .tracking.side import Side
    from .unit import Unit

_LINKED_DAX = const(1 << 22)  # chain outputs with no pin: the first of one bit for each DAX


class Neighbours:
    def __init__(self, settings: "Settings", unit: "Unit", link: "Link | None") -> None:
        self._unit, self._link = unit, link
        self.uax = Uax(settings, link)
        west, east = settings.approach_west, settings.approach_east
        passages: dict[tuple[int, int], Passage] = {}
        self.daxes: list[Dax] = []
        self._dax_bits: list[int] = []
        linked: dict[Peer, int] = {}  # all the DAX bits that each peer's permission needs
        for downstream in settings.downstream():
            sides = (west, east) if downstream.offset > 0 else (east, west)
            if sides not in passages:
                passages[sides] = Passage(unit.tracker, *sides)
            dax = Dax(settings, downstream, passages[sides])
            bit = (_LINKED_DAX if downstream.address else DAX_CLEAR) << downstream.slot
            counted = [unit.axles.clear_for_dax(downstream)] if unit.axles else []
            unit.chain.add(bit, [unit.meter.believed, dax.clear] + counted)
            self.daxes.append(dax)
            self._dax_bits.append(bit)
            if link and downstream.address:
                peer = link.peer(downstream.address, EAST_PORT if dax.eastward else WEST_PORT)
                linked[peer] = linked.get(peer, 0) | bit
        self._linked, self._linked_bits = list(linked), list(linked.values())
        self._passages = list(passages.values())
        self._one_sided = not (west and east)

        self._side: Side | None = None
        if settings.second_receiver:
            from .tracking import side

            self._side = side.Side(settings, unit.board)
        self.bidax: BiDax | None = None
        self._announces = Permit()
        if settings.bidax != "off":
            from .logic import bidax

            self.bidax = bidax.BiDax(settings, link)
            unit.chain.add(BIDAX_OUT, [unit.meter.believed, self._announces])
        self.asking = 0  # a bit for each DAX that is asking its crossing to warn
        self.faults = 0
        self._told = True

    def update(self, token: int) -> None:
        if not self._told:
            return  # with no decision: `tell` follows the chain, which proves it a frame later
        self._told = False
        unit, bidax = self._unit, self.bidax
        frame, tracker = unit.board.frame, unit.tracker
        self.uax.update(frame.inputs, token)
        for passage in self._passages:
            passage.update(tracker, unit.island)
        side = coming_from = 0
        if self._side:
            self._side.update(frame, unit.meter, tracker, unit.island.shunted)
            side, coming_from = self._side.side, self._side.coming_from
        if bidax:
            bidax.update(unit, side)
            self._announces.decide(token, bidax.stick.output)
        for dax in self.daxes:
            its_side = 1 if dax.eastward else -1
            suppressed = coming_from == its_side
            if bidax and dax.eastward == bidax.partner_is_east:
                suppressed = suppressed or bidax.evidence.suppresses
            # A one-sided unit sees no train that is coming from the crossings it DAXes.
            dax.update(tracker, suppressed and not self._one_sided, side == its_side, token)
        self.faults = (bidax.faults if bidax else 0) | (
            LINK if self._link and self._link.any_lost() else 0
        )

    def tell(self, reached: int) -> None:
        """Puts what has left the vital chain into the link's messages."""
        self.asking = 0
        for number in range(len(self.daxes)):
            self.asking |= 0 if reached & self._dax_bits[number] else 1 << number
        for number in range(len(self._linked)):
            needed = self._linked_bits[number]
            self._linked[number].told[0] = DAX_CLEAR_FLAG if reached & needed == needed else 0
        if self.bidax:
            self.bidax.tell(reached & BIDAX_OUT != 0)
        self._told = True
