"""A train, as the rules see it."""


class Motion:
    """Where it is now, in the scale of scale.py. Speed and acceleration are towards the crossing."""

    def __init__(self) -> None:
        self.distance = 0
        self.speed = 0
        self.acceleration = 0
        self.known = False

    def set(self, distance: int, speed: int, acceleration: int) -> None:
        self.distance = distance
        self.speed = speed
        self.acceleration = acceleration


class TrainTest:
    """A rule's question about one train, whose first axle may be `spread` nearer than it reads."""

    def holds_for(self, train: Motion, spread: int) -> bool:
        raise NotImplementedError
