"""Finds and opens a unit's serial port, and says why if it cannot."""

import errno
import os
from pathlib import Path

import serial
from serial.tools import list_ports
from serial.tools.list_ports_common import ListPortInfo

from crossbuck.errors import DeviceError

# Raspberry Pi and Espressif, then the USB bridges on ESP32 boards: Silicon Labs, WCH and FTDI.
_USB_VENDORS = (0x2E8A, 0x303A, 0x10C4, 0x1A86, 0x0403)
_BAUD = 115200  # USB ignores it; a bridge needs MicroPython's own
_POLL_S = 0.05


def candidates() -> list[ListPortInfo]:
    """The ports that could be a board, going by their USB identity alone."""
    return sorted(port for port in list_ports.comports() if port.vid in _USB_VENDORS)


def find_port(named: str | None) -> str:
    if named:
        return named
    found = [port.device for port in candidates()]
    if not found:
        raise DeviceError(
            "No board was found on USB. Check that the cable carries data, or name the port with"
            " --port. `crossbuck emulate demo` gives a unit without a board."
        )
    if len(found) > 1:
        raise DeviceError(
            f"There are {len(found)} boards: {', '.join(found)}. Pick one with --port."
        )
    return found[0]


def open_port(name: str, write_timeout_s: float = 10) -> serial.Serial:
    """Locked against other programs. A read returns at once with what has come, or very soon."""
    try:
        return serial.Serial(
            name, _BAUD, timeout=_POLL_S, write_timeout=write_timeout_s, exclusive=True
        )
    except (OSError, ValueError) as error:
        raise DeviceError(f"{name}: {_why(name, error)}") from None


def _why(name: str, error: Exception) -> str:
    code = getattr(error, "errno", None)
    # Windows reports a port that is in use as access denied, and pyserial passes on only the text.
    if code in (errno.EBUSY, errno.EAGAIN) or (not code and "PermissionError" in str(error)):
        return "is in use. Close the terminal, Thonny or other crossbuck command that has it open."
    if code in (errno.EACCES, errno.EPERM):
        return (
            f"you have no permission to open it. Join its group, with `sudo usermod -aG"
            f" {_group(name)} $USER`, and log in again."
        )
    if code in (errno.ENOENT, errno.ENXIO, errno.ENODEV) or "FileNotFoundError" in str(error):
        return "there is no such port. Check the cable; `crossbuck devices` lists the boards."
    if os.path.exists(name) and not Path(name).is_char_device():
        return "is not a serial port."
    return f"cannot be opened as a serial port: {error}."


def _group(name: str) -> str:
    try:
        group = Path(name).group()
    except (OSError, KeyError):
        return "dialout"
    return "dialout" if group == "root" else group
