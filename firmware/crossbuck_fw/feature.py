"""What an optional part of a unit looks like to the frame, and to the service around it."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

# The bits of the report's `road` field.
WEST_OCCUPIED, EAST_OCCUPIED, WEST_STICK, EAST_STICK, FALLBACK, GATE_IS_DOWN = 1, 2, 4, 8, 16, 32


class Feature:
    """`update` and `tell` run in the frame, and must not allocate. The rest is for people."""

    field = ""  # of service/report.py, which `word` fills

    def __init__(self) -> None:
        self.faults = 0

    def update(self, token: int) -> None:
        """After sensing and tracking, and before the vital chain."""
        raise NotImplementedError

    def tell(self, reached: int) -> None:
        """After the chain, with the outputs that its token reached."""

    def word(self) -> int:
        return 0

    def status(self) -> "list[tuple[str, str]]":
        return []

    def events(self) -> "Sequence[str]":
        """What is new for the history. It is asked once a frame."""
        return ()
