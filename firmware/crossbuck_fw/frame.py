"""The seam between the firmware and a board: what a frame brings, and what a board must do."""

from .fixed import Phasor
from .viper import const, zeros

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Callable, Sequence

    from .service.settings import Settings
    from .viper import ptr16, ptr32
    from .vital.seal import Seal

    Kernel = Callable[[ptr16, ptr16, ptr32, int], None]

FRAMES_A_SECOND = const(10)
BLOCKS_A_FRAME = const(10)
BLOCKS_A_SECOND = const(100)
MID_SCALE = const(32768)
LEASE_MS = const(300)  # a wave outlives its last renewal by this: a frame and two flash erases
LINK_BAUD = const(19200)
WHEEL_CLOCK_MASK = const(0x3FFFFFFF)  # it counts microseconds, and wraps as ticks_us does
WHEEL_CHANGES = const(64)  # two points under a train at 150 mph make under 50 in a frame
ENVELOPE_HZ = const(25)  # an overlay's envelope repeats this often
ENVELOPE_POINTS = const(320)
ENVELOPE_FULL = const(512)


def frames(seconds: float) -> int:
    return round(seconds * FRAMES_A_SECOND)


class Reading:
    """One tone as measured."""

    def __init__(self) -> None:
        self.impedance = Phasor()  # ohms: volts at the receiver over amps at the transmitter
        self.current = 0  # fixed-point amps, peak

    def copy(self, other: "Reading") -> None:
        self.impedance.set(other.impedance.re, other.impedance.im)
        self.current = other.current

    def fill(self, values: "Sequence[int]", at: int) -> None:
        """From a feed: resistance, reactance and current, starting at `at`."""
        self.impedance.set(values[at], values[at + 1])
        self.current = values[at + 2]


class Wheels:
    """Each change of the four wheel sensors, in order. Any that do not fit wait for the next frame."""

    def __init__(self) -> None:
        self.count = 0
        # A set bit is a damped sensor, or an open wire: A and B of point 1, then those of point 2.
        self.levels = bytearray(WHEEL_CHANGES)
        self.times_us = zeros("I", WHEEL_CHANGES)  # 50 µs out gives about 0.2 s more warning
        self.lost = False  # the board may have missed a change


class Frame:
    """The last tenth of a second. The board fills it in; the unit only reads it."""

    def __init__(self, rate_hz: int, second_receiver: bool = False) -> None:
        # Pairs of voltage and current, unsigned around MID_SCALE. The first of the eleven blocks
        # repeats the end of the frame before, because the detector's windows overlap.
        self.samples = zeros("H", 2 * (BLOCKS_A_FRAME + 1) * rate_hz // BLOCKS_A_SECOND)
        # The same again, with the second receiver's voltage, where there is one.
        self.second_samples = zeros("H", len(self.samples) if second_receiver else 0)
        self.faults = 0  # what the board itself found wrong, as bits of faults.py
        self.inputs = 0
        self.wheels = Wheels()  # filled only if the wiring has `wheel_points`
        self.waves = 0  # the outputs whose pins were seen to change since the frame before
        # A test rig may supply the readings, in place of the samples.
        self.fed = False
        self.carrier = Reading()
        self.island = Reading()
        self.second = Reading()


class Board:
    """What the firmware asks of hardware. What a frame calls must not allocate."""

    name: str
    folder: str  # where files are kept, with its closing slash
    reset_cause: str  # why it last started: "power-on", "watchdog", "reboot", "crash: ..."
    frame: Frame
    rate_hz: int  # sample pairs a second
    carrier_hz: float  # as really sent, which a clock divider may put a little off the setting
    island_hz: float
    full_scale_amps: float
    shelved = ""  # its modules that only a start needs, for service/shelf.py
    kernel: "Kernel | None" = None  # a faster twin of sensing.kernels.correlate, if it has one
    seal: "type[Seal] | None" = None  # and of vital.seal.Seal

    def problems(self, settings: "Settings") -> "list[str]":
        """Why this board cannot run these settings, if it cannot."""
        return []

    def has_room_for(self, settings: "Settings") -> bool:
        """Whether it can change to these while running, or only start on them after a reboot."""
        return True

    def start(self, settings: "Settings") -> None:
        """Sends the tones and starts sampling. Called again when the settings change."""
        raise NotImplementedError

    def ohms_per_ratio(self, hz: float, second_receiver: bool = False) -> complex:
        """What turns voltage counts over current counts into ohms: gain, phase and skew."""
        raise NotImplementedError

    def wait(self) -> None:
        """Returns when `frame` holds the next frame, or the fault that there is none."""
        raise NotImplementedError

    def busy_us(self) -> int:
        """The time spent on this frame so far, the board's own share included."""
        raise NotImplementedError

    def renew(self, outputs: int) -> None:
        """Grants the wave of each output in `outputs` one lease, and stops the others."""
        raise NotImplementedError

    def isolate(self) -> None:
        """Stops every wave until reboot, by other means than `renew`, which has failed to."""

    def time_lease(self) -> int:
        """Lets a lease run out with no output in it, and returns its microseconds; 0 if it cannot."""
        return 0

    def modulate(self, envelope: "array[int]") -> None:
        """Sends `overlay_frequency` with this cycle of sizes, from 0 to ENVELOPE_FULL, until told
        otherwise. Only a board that accepts the wiring's `overlay_tone` is asked."""
        raise NotImplementedError

    def receive(self, port: int, into: bytearray) -> int:
        """Fills `into` from UART 0 or 1 with what has come, and returns how many bytes that was."""
        raise NotImplementedError

    def send(self, port: int, data: bytearray) -> None:
        """Queues all of `data` on UART 0 or 1 without waiting, or drops it."""
        raise NotImplementedError

    def read_console(self, most: int) -> bytes:
        """What has been typed, without waiting."""
        raise NotImplementedError

    def write_console(self, data: bytes) -> int:
        """Sends what it can without waiting, and returns how many bytes that was."""
        raise NotImplementedError

    def reboot(self, for_update: bool) -> None:
        """Restarts. For an update it comes up at MicroPython's prompt, with every output down."""
        raise NotImplementedError
