"""The desktop board. The host presents each frame, and takes what the firmware did with it."""

from crossbuck_fw.frame import Board, Frame
from crossbuck_fw.sensing.drive import sample_rate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    from crossbuck_fw.service.settings import Settings

_UART_BUFFER = 256


class DesktopBoard(Board):
    name = "desktop"

    def __init__(self, folder: str, reset_cause: str, front_end: "list[float]") -> None:
        """`front_end` is the full scale in volts and in amps, then the error of each tone in Hz."""
        self.folder = folder
        self.reset_cause = reset_cause
        self._volts, self.full_scale_amps, self._carrier_error, self._island_error = front_end
        self.typed = b""
        self.printed = b""
        self.received = [b"", b""]
        self._taken = [0, 0]
        self._queues = [bytearray(_UART_BUFFER), bytearray(_UART_BUFFER)]
        self._queued = [0, 0]
        self._wheel_changes: tuple[int, ...] = ()
        self.rebooted = False
        self.renewed = 0

    def start(self, settings: "Settings") -> None:
        self.rate_hz = sample_rate(settings)
        self.carrier_hz = settings.frequency + self._carrier_error
        self.island_hz = settings.island_frequency + self._island_error
        self.frame = Frame(self.rate_hz, settings.wiring().second_receiver)

    def ohms_per_ratio(self, hz: float, second_receiver: bool = False) -> complex:
        return complex(self._volts / self.full_scale_amps)

    def wait(self) -> None:
        self.frame.waves = self.renewed

    def busy_us(self) -> int:
        """Simulated frames take no time, so no run depends on how busy the host is."""
        return 0

    def renew(self, outputs: int) -> None:
        self.renewed = outputs

    def modulate(self, envelope: "array[int]") -> None:
        self.envelope = envelope

    def receive(self, port: int, into: bytearray) -> int:
        waiting, count = self.received[port], 0
        while self._taken[port] < len(waiting) and count < len(into):
            into[count] = waiting[self._taken[port]]
            self._taken[port] += 1
            count += 1
        return count

    def send(self, port: int, data: bytearray) -> None:
        queue, count = self._queues[port], self._queued[port]
        if count + len(data) <= len(queue):
            for k in range(len(data)):
                queue[count + k] = data[k]
            self._queued[port] = count + len(data)

    def pass_link(self, port: int, arrived: bytes) -> None:
        """Between frames: adds to what the UART has received, which it holds up to its buffer's size."""
        self.received[port] = (self.received[port][self._taken[port] :] + arrived)[:_UART_BUFFER]
        self._taken[port] = 0

    def pass_wheels(self, changes: "tuple[int, ...]") -> None:
        """Between frames: a time and the levels for each change."""
        wheels, waiting = self.frame.wheels, self._wheel_changes + changes
        wheels.count = min(len(waiting) // 2, len(wheels.levels))
        for k in range(wheels.count):
            wheels.times_us[k], wheels.levels[k] = waiting[2 * k], waiting[2 * k + 1]
        self._wheel_changes = waiting[2 * wheels.count :]

    def take_sent(self, port: int) -> bytes:
        count, self._queued[port] = self._queued[port], 0
        return bytes(self._queues[port][:count])

    def read_console(self, most: int) -> bytes:
        data, self.typed = self.typed[:most], self.typed[most:]
        return data

    def write_console(self, data: bytes) -> int:
        self.printed += data
        return len(data)

    def reboot(self, for_update: bool) -> None:
        self.rebooted = True
