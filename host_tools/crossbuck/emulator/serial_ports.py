"""The far ends of the USB port and the UARTs."""

from collections import deque

from rp2040py.peripherals import uart
from rp2040py.peripherals.uart import RPUART
from rp2040py.rp2040 import RP2040
from rp2040py.usb.cdc import USBCDC

_DATA_ENDPOINT = 2
_IN_BUFFER_CONTROL = 0x80 + 8 * _DATA_ENDPOINT
_BITS_A_BYTE = 10


class UsbHost:
    """Silent when it has nothing to send, where the emulator's own floods the chip with empty
    packets; and able to hold the port open without reading it."""

    def __init__(self, chip: RP2040) -> None:
        self._chip, self._usb = chip, chip.usb_ctrl
        self._cdc = USBCDC(self._usb)
        self.connected = False
        self.received = bytearray()
        self._unsent = bytearray()
        self._room = 0  # in the buffer that the device has offered
        self._reading = True
        self._held: int | None = None

        self._cdc.on_serial_data = self.received.extend
        self._cdc.on_device_connected = self._connect
        self._control_read, self._usb.on_endpoint_read = self._usb.on_endpoint_read, self._offered
        self._forget, self._usb.on_reset = self._usb.on_reset, self._disconnect
        self._transfer = self._usb.dpram_updated
        self._usb.dpram_updated = self._buffer_written  # type: ignore[method-assign]

    def write(self, data: bytes) -> None:
        """What is written before the device has enumerated waits for it."""
        self._unsent += data
        if self._room and self._unsent:
            packet, self._unsent = self._unsent[: self._room], self._unsent[self._room :]
            self._room = 0
            self._usb.endpoint_read_done(_DATA_ENDPOINT, packet)

    def read(self) -> bytes:
        data = bytes(self.received)
        self.received.clear()
        return data

    def set_reading(self, reading: bool) -> None:
        self._reading = reading
        if reading and self._held is not None:
            held, self._held = self._held, None
            self._transfer(_IN_BUFFER_CONTROL, held)

    def _connect(self) -> None:
        self.connected = True

    def _disconnect(self) -> None:
        assert self._forget
        self._forget()
        self.connected, self._room, self._held = False, 0, None
        self._unsent.clear()

    def _offered(self, endpoint: int, size: int) -> None:
        if endpoint == _DATA_ENDPOINT:
            self._room = size
            self.write(b"")
        elif self._control_read:
            self._control_read(endpoint, size)

    def _buffer_written(self, offset: int, value: int) -> None:
        if offset == _IN_BUFFER_CONTROL and not self._reading:
            self._held = value
        else:
            self._transfer(offset, value)


class Uart(RPUART):
    """Bytes arrive at the baud rate, and are lost when the FIFO is full. The transmit interrupt
    can be cleared, where the emulator's own would hold the CPU in its handler for ever."""

    def __init__(self, stock: RPUART) -> None:
        super().__init__(stock.rp2040, stock.name, stock.irq, stock.dreq)
        self._sent = bytearray()
        self._on_the_wire: deque[int] = deque()
        self._alarm = self.rp2040.clock.create_alarm(self._arrive)
        self.on_byte = self._transmit

    def deliver(self, data: bytes) -> None:
        """Starts `data` on its way to the chip."""
        if data and self.enabled and self.baud_divider:
            if not self._on_the_wire:
                self._alarm.schedule(_BITS_A_BYTE * 1e9 / self.baud_rate)
            self._on_the_wire += data

    def read(self) -> bytes:
        sent, self._sent = bytes(self._sent), bytearray()
        return sent

    def check_interrupts(self) -> None:
        self.rp2040.set_interrupt(self.irq, bool(self._interrupt_status & self._interrupt_mask))

    def _transmit(self, byte: int) -> None:
        self._sent.append(byte)
        self._interrupt_status |= uart.UARTTXINTR
        self.check_interrupts()

    def _arrive(self) -> None:
        if not self.enabled or not self.baud_divider:
            self._on_the_wire.clear()
            return
        self.feed_byte(self._on_the_wire.popleft())
        if self._on_the_wire:
            self._alarm.schedule(_BITS_A_BYTE * 1e9 / self.baud_rate)
