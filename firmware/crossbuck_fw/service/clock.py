"""The time of day, counted in frames from when the host last set it. A reboot loses it."""

from ..frame import FRAMES_A_SECOND


class Clock:
    def __init__(self) -> None:
        self.frames = 0
        self._at_boot = 0  # seconds since 1970 in UTC

    def uptime_s(self) -> int:
        return self.frames // FRAMES_A_SECOND

    def set(self, seconds: int) -> int:
        """Returns how far that moved it."""
        before, self._at_boot = self._at_boot, seconds - self.uptime_s()
        return abs(self._at_boot - before)

    def text(self) -> str:
        """ISO 8601, or empty until it is set."""
        if not self._at_boot:
            return ""
        days, seconds = divmod(self._at_boot + self.uptime_s(), 86400)
        return "%d-%02d-%02dT%02d:%02d:%02dZ" % (
            _date(days) + (seconds // 3600, seconds // 60 % 60, seconds % 60)
        )


def _date(days: int) -> "tuple[int, int, int]":
    """From days since 1970. `time.gmtime` has a different epoch on each port, and ends in 2038."""
    # Counted from 1 March 1600, a leap day is the last day of its year, its four and its century.
    centuries, days = divmod(4 * (days + 135080) + 3, 146097)
    years, days = divmod(days // 4 * 4 + 3, 1461)
    month, days = divmod(days // 4 * 5 + 2, 153)
    return 1600 + 100 * centuries + years + month // 10, (month + 2) % 12 + 1, days // 5 + 1
