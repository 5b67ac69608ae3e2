"""The pin map, the sample rates, and which settings a Pico cannot run."""

from crossbuck_boards.common.terminals import clashes, terminals

from . import heap

TYPE_CHECKING = False
if TYPE_CHECKING:
    from crossbuck_fw.service.settings import Settings

# There are more terminals than pins. Where two share one, the settings may use only one of them.
PINS = {
    "link1-tx": 0,
    "link1-rx": 1,
    "carrier": 2,  # each tone needs a PWM slice to itself
    "maintenance": 3,
    "island-tone": 4,
    "uax-west": 5,
    "aspect1": 5,
    "warning": 6,
    "track": 6,
    "island": 7,
    "preemption": 8,
    "brake": 8,
    "dax1": 9,
    "protected": 9,
    "dax2": 10,
    "gate": 10,
    "dax3": 11,
    "lamp-left": 11,
    "dax4": 12,
    "lamp-right": 12,
    "bidax-out": 13,
    "bell": 13,
    "uax-east": 14,
    "wheel2-drift": 14,
    "aspect2": 14,
    "bidax-in": 15,
    "acknowledge": 15,
    "gate-down": 15,
    "wheel1-a": 16,  # the four wheel sensors are in a row, for one PIO `in`
    "wheel1-b": 17,
    "wheel2-a": 18,
    "wheel2-b": 19,
    "link2-tx": 20,
    "track-west": 20,
    "link2-rx": 21,
    "track-east": 21,
    "wheel1-drift": 22,
    "overlay-tone": 22,
    "voltage": 26,
    "current": 27,
    "second-voltage": 28,
    "overlay-envelope": 28,
}
WAVE_PINS = range(6, 14)  # one PIO state machine drives this row, and every vital output is in it

_RATES_HZ = (16000, 20000, 25000)  # each divides the ADC's clock, for two channels or three
_LEAST_ALIAS_HZ = 2000  # above the carriers and the hum


def sample_rate(island_hz: float) -> int:
    """A high island tone is sampled below its Nyquist rate, which the detector does not mind.

    The rate is the lowest that folds the tone clear of the carrier, and of its own image.
    """
    return min(
        rate
        for rate in _RATES_HZ
        if _LEAST_ALIAS_HZ <= abs(island_hz - rate * round(island_hz / rate)) <= rate * 7 / 16
    )


def sampling(settings: "Settings") -> "tuple[int, int]":
    """Samples a second on each channel, and how many channels there are."""
    return sample_rate(settings.island_frequency), 3 if settings.wiring().second_receiver else 2


def sizes(settings: "Settings") -> "dict[str, int]":
    return heap.parts(settings, *sampling(settings))


def problems(settings: "Settings") -> "list[str]":
    return clashes(terminals(settings.wiring()), PINS, "a Pico") + heap.problems(sizes(settings))
