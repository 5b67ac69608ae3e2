"""A road gate, which a motor holds up and gravity lowers."""

TRAVEL_S = 9.0


class Gate:
    def __init__(self) -> None:
        self._raised = 0.0  # from 0, which is down, to 1

    def move(self, held_up: bool, seconds: float) -> None:
        self._raised = min(1, max(0, self._raised + (2 * held_up - 1) * seconds / TRAVEL_S))

    @property
    def down(self) -> bool:
        return self._raised < 0.05
