"""The three predictions. Each asks: does this train arrive within so many frames?

Distance, speed and acceleration share one scale (tracking/scale.py), which therefore cancels.
"""

from ..frame import FRAMES_A_SECOND
from ..viper import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    Prediction = Callable[[int, int, int, int], bool]

NEVER = const(9999)  # frames


def frames_to_arrival(distance: int, speed: int) -> int:
    return min(NEVER, distance * FRAMES_A_SECOND // speed) if speed > 0 else NEVER


def zero_crossing(distance: int, speed: int, _acceleration: int, frames: int) -> bool:
    """L - T·dL/dt has reached zero: at this speed the train arrives within the time."""
    return speed > 0 and distance <= speed * frames // FRAMES_A_SECOND


def arrival_time(distance: int, speed: int, _acceleration: int, frames: int) -> bool:
    """The time to arrival, worked out, has fallen to the time."""
    return frames_to_arrival(distance, speed) <= frames


def second_order(distance: int, speed: int, acceleration: int, frames: int) -> bool:
    """aT² + 2VT - 2L has reached zero. A braking train goes no further than its stop."""
    if speed <= 0:
        return False
    if acceleration < 0:
        frames = min(frames, speed * FRAMES_A_SECOND // -acceleration)
    mean_speed = speed + acceleration * frames // (2 * FRAMES_A_SECOND)
    return distance <= mean_speed * frames // FRAMES_A_SECOND


def combined(distance: int, speed: int, acceleration: int, frames: int) -> bool:
    """Whichever is sooner. Braking earns no credit, because the driver may release the brake."""
    return second_order(distance, speed, max(0, acceleration), frames)


PREDICTIONS = {
    "combined": combined,
    "zero-crossing": zero_crossing,
    "arrival-time": arrival_time,
    "second-order": second_order,
}
