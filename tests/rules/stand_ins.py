"""Stand-ins for what the rules look at, and a frame to run one rule in."""

from types import SimpleNamespace

from crossbuck_fw.link.link import Peer
from crossbuck_fw.logic.sight import QUIET, Sight
from crossbuck_fw.permit import Permit
from crossbuck_fw.service.settings import Settings
from crossbuck_fw.tracking.motion import Motion
from crossbuck_fw.tracking.scale import FOOT

TOKEN = 1234


class Whole(int):
    """An integer that refuses to become a float, which would allocate in the frame."""

    def __truediv__(self, _):
        raise TypeError("a true division in the frame")

    __rtruediv__ = __truediv__


def _staying_whole(name):
    return lambda *operands: Whole(getattr(int, name)(*operands))


for _name in ("add", "radd", "sub", "rsub", "mul", "rmul", "floordiv", "rfloordiv", "neg"):
    setattr(Whole, f"__{_name}__", _staying_whole(f"__{_name}__"))


def feet(value):
    return Whole(round(value * FOOT))


def settings(**values):
    made = Settings()
    for name, value in values.items():
        assert hasattr(made, name), name
        setattr(made, name, value)
    return made


def sealable(rule, may_be_absent=()):
    """The seal folds integers. State that is None or a float would escape it, or stop the unit."""
    for name, value in vars(rule).items():
        assert not isinstance(value, float), name
        assert value is not None or name in may_be_absent, name
    return rule


def given(permit):
    """Reads a permission as the chain does: it must have been decided once, with this token."""
    held, permit.held = permit.held, 0
    assert held in (TOKEN, -TOKEN)
    assert permit.granted == (held == TOKEN)
    return held == TOKEN


def permit(granted=True):
    made = Permit()
    made.granted = granted
    return made


def train(ft, ft_s=0, ft_s2=0):
    motion = Motion()
    motion.set(feet(ft), feet(ft_s), feet(ft_s2))
    motion.known = True
    return motion


def island(shunted=False, clear=None):
    return SimpleNamespace(shunted=shunted, clear=permit(not shunted if clear is None else clear))


class Tracker:
    """A tracker that sees one train, or none."""

    def __init__(self, seen=None, following=True, spread_ft=0, **others):
        self._seen, self._spread = seen, feet(spread_ft)
        self.closing = bool(seen and seen.speed > 0)
        self.receding = bool(seen and seen.speed < 0)
        self.vacant = not seen
        self.following = permit(following)
        self.followed_in, self.chattered = True, False
        self.faults, self.doubted_at = 0, None
        vars(self).update(others)

    def any_train(self, test):
        return not self.vacant and not self.receding and test.holds_for(self._seen, self._spread)

    def in_doubt(self, within):
        return self.doubted_at is not None and self.doubted_at <= within

    def train(self):
        return self._seen or Motion()


def frames_until(happens, most=2000):
    """In which frame, counting from 1, `happens` is first true. None if it is not in `most`."""
    return next((frame for frame in range(1, most + 1) if happens()), None)


class Link:
    """Its peers hear whatever the test puts in them."""

    def __init__(self):
        self.peers = {}

    def peer(self, address, port):
        return self.peers.setdefault((address, port), Peer(address, port))


def sight(**seen):
    """An empty track and a quiet partner, but for what is given."""
    made = sealable(Sight())
    occupied = any(seen.get(name) for name in ("island", "closing", "receding", "standing"))
    for name, value in ({"vacant": not occupied, "partner": QUIET} | seen).items():
        assert hasattr(made, name), name
        setattr(made, name, value)
    return made
