"""A unit at a track switch: the centre-fed PSO, which tells both ends of a Bi-DAX pair how it lies."""

from .link.link import EAST_PORT, WEST_PORT, Link
from .link.packet import BIDAX_QUIET, BIDAX_TRAIN
from .unit import IdleUnit
from .vital.chain import Chain
from .wiring import BIDAX_IN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .frame import Board
    from .service.settings import Settings


class SwitchUnit(IdleUnit):
    """The switch's "reversed" contact energises the Bi-DAX input, so a broken wire sends code A."""

    def __init__(self, settings: "Settings", board: "Board") -> None:
        super().__init__(settings, board, 0)
        self.link = Link(settings, board)
        self.link.peer(settings.switch_west_address, WEST_PORT)
        self.link.peer(settings.switch_east_address, EAST_PORT)
        self.chain = Chain()
        self.chain.require(self.link.read)

    def step(self) -> None:
        self.link.receive(self.chain.begin())
        self.board.renew(self.chain.finish())
        self.faults = self.chain.faults
        if not self.faults:
            for peer in self.link.peers:
                peer.told[0] = BIDAX_TRAIN if self.board.frame.inputs & BIDAX_IN else BIDAX_QUIET
            self.link.send()
