"""The frame of a unit that has no predictor: its features are all that it does."""

from .unit import IdleUnit
from .vital.chain import Chain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .frame import Board
    from .link.link import Link
    from .service.settings import Settings


class LinesideUnit(IdleUnit):
    def __init__(self, settings: "Settings", board: "Board") -> None:
        super().__init__(settings, board, 0)
        self.chain = Chain()
        self.link: Link | None = None
        if settings.wiring().ports:
            from .link import link

            self.link = link.Link(settings, board)
            self.chain.require(self.link.read)

    def step(self) -> None:
        token = self.chain.begin()
        if self.link:
            self.link.receive(token)
        for feature in self.features:
            feature.update(token)

        self.readback.update(self.outputs, self.board.frame.waves)
        reached = self.chain.finish()
        self.outputs = 0 if self.readback.faults else reached
        self.board.renew(self.outputs)
        self.faults = self.chain.faults | self.readback.faults
        for feature in self.features:
            feature.tell(self.outputs)
            self.faults |= feature.faults
        if self.link and not self.chain.faults:
            self.link.send()
