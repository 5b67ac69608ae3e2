"""A Pico on rp2040py, running the real MicroPython image in emulated time.

chip.py is the place to start. The other modules correct the emulator where it differs from the
data sheet, or do in bulk what it would do event by event. The firmware is never bent to it.
"""

from importlib.util import find_spec

from crossbuck.errors import DeviceError

if not find_spec("rp2040py"):
    raise DeviceError("The emulated Pico needs rp2040py: pip install 'rp2040py==0.3.6'.")
