"""UAX: the upstream crossings' permission. One that is missing is a call to warn."""

from ..link.link import EAST_PORT, WEST_PORT
from ..link.packet import DAX_CLEAR
from ..permit import Permit
from ..wiring import UAX_EAST, UAX_WEST

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..link.link import Link, Peer
    from ..service.settings import Settings


class Uax:
    def __init__(self, settings: "Settings", link: "Link | None") -> None:
        self._inputs = settings.wiring().inputs & (UAX_WEST | UAX_EAST)
        self._peers: list[Peer] = []
        if link:
            self._peers += [link.peer(address, WEST_PORT) for address in settings.uax_west_from]
            self._peers += [link.peer(address, EAST_PORT) for address in settings.uax_east_from]
        self.clear = Permit()

    def in_use(self) -> bool:
        return bool(self._inputs or self._peers)

    def update(self, inputs: int, token: int) -> None:
        clear = inputs & self._inputs == self._inputs
        for peer in self._peers:
            clear = clear and peer.heard[0] & DAX_CLEAR != 0
        self.clear.decide(token, clear)
