"""Two-of-three voting between axle-counter evaluators."""

from ..frame import frames
from ..tracking.evaluator import INBOUND, VERDICT_SIZE
from ..viper import zeros

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

_DISSENT_FRAMES = frames(4)  # longer than the link can make one evaluator lag the others


class Vote:
    """The middle of three values: two that agree always have it, and so has the warier of two
    that do not, when the third is silent and so counts as the worst."""

    def __init__(self, verdicts: "list[array[int]]") -> None:
        self._verdicts = verdicts
        self.verdict = zeros("H", VERDICT_SIZE)
        self.dissenting = 0  # a bit for each evaluator
        self._frames = [0, 0, 0]

    def update(self) -> None:
        first, second, third = self._verdicts
        verdict = self.verdict
        for k in range(VERDICT_SIZE):
            a, b = first[k], second[k]
            verdict[k] = a if a == b else max(min(a, b), min(max(a, b), third[k]))
        self.dissenting = 0
        for voter in range(3):
            differs = self._differs(self._verdicts[voter])
            self._frames[voter] = min(self._frames[voter] + 1, _DISSENT_FRAMES) * differs
            if self._frames[voter] == _DISSENT_FRAMES:
                self.dissenting |= 1 << voter

    def _differs(self, own: "array[int]") -> bool:
        """Counts lag for as long as a train is passing, so only their being zero is compared."""
        if own == self.verdict:
            return False
        for k in range(VERDICT_SIZE):
            voted = self.verdict[k]
            if own[k] != voted and (k < INBOUND or not own[k] or not voted):
                return True
        return False
