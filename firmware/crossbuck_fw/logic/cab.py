"""From seven tones' levels to the message in the cab."""

from ..frame import frames
from ..sensing.overlay import CODES, LEVEL_FULL
from ..viper import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

RESTRICTIVE = const(0)  # the first message of the table
NO_CODE = const(-1)
LEAST_CARRIER = LEVEL_FULL // 10
_LEAST_DEPTH = const(8)  # a tone is at least one part in this many of its carrier
_AGREEING_FRAMES = const(3)
_GARBLED_FRAMES = const(8)  # longer than it takes to fill the windows, and to agree


def read_code(levels: "array[int]", carrier: int) -> int:
    """The message whose two tones stand well above all five others, if there is one."""
    strongest, code = max(levels), 0
    if strongest * _LEAST_DEPTH < carrier:
        return NO_CODE
    for k in range(len(levels)):
        if 20 * levels[k] >= 11 * strongest:
            code |= 1 << k
        elif 20 * levels[k] >= 7 * strongest:  # neither there nor missing
            return NO_CODE
    return CODES.index(code) if code in CODES else NO_CODE


class CabDisplay:
    """It holds a message from one site to the next, and starts with the most restrictive."""

    def __init__(self, overdue_s: float) -> None:
        self.message = RESTRICTIVE
        self.failed = True  # it fell to that message, and was not sent it
        self.renewed = False  # in this frame, by a site or by a failure
        self._overdue_frames = frames(overdue_s)
        self._candidate = NO_CODE
        self._agreeing = self._garbled = self._age = 0

    def update(self, levels: "array[int]", carrier: int) -> None:
        on_site = carrier >= LEAST_CARRIER
        code = read_code(levels, carrier) if on_site else NO_CODE
        same = code == self._candidate
        self._candidate = code
        self._agreeing = min(self._agreeing + 1, _AGREEING_FRAMES) if same else 1
        self._age += 1
        self._garbled = min(self._garbled + 1, _GARBLED_FRAMES + 1) * on_site
        self.renewed = False
        if code != NO_CODE and self._agreeing == _AGREEING_FRAMES:
            self.renewed = self.failed or code != self.message or self._age > _GARBLED_FRAMES
            self.message, self.failed = code, False
            self._garbled = self._age = 0
        elif self._garbled == _GARBLED_FRAMES or self._age >= self._overdue_frames:
            self.message, self.failed, self.renewed = RESTRICTIVE, True, True
            self._age = 0
