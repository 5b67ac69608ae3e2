"""How a stage gives its permission, so that the vital chain can tell it is this frame's."""


class Permit:
    """Holds the frame's token when granted, and its negative when refused.

    The chain empties it after each frame. So a stage that was skipped leaves nothing, one that
    ran twice leaves a sum, and one that is stuck leaves an old token: none of them is a grant.
    """

    def __init__(self) -> None:
        self.held = 0
        self.granted = False  # for other rules and for display; the chain never looks at it

    def decide(self, token: int, granted: bool) -> None:
        self.held += token if granted else -token
        self.granted = granted
