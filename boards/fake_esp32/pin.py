"""machine.Pin, after machine_pin.c."""

from .silicon import PLAIN, mem32, pads


class Pin:
    IN, OUT = 1, 3
    PULL_DOWN, PULL_UP = 1, 2

    def __init__(self, number: int, mode: int = 0, pull: int = -1, *, value: int = -1) -> None:
        if number not in pads:
            raise ValueError("invalid pin")
        self.pad = pads[number]
        if self.pad.flash:
            raise OSError("the chip would hang: that pin is the flash's")
        self.init(mode, pull, value=value)

    def init(self, mode: int = 0, pull: int = -1, *, value: int = -1) -> None:
        pad = self.pad
        if value >= 0:
            pad.bit = value
        if mode:
            if mode == Pin.OUT and pad.input_only:
                raise ValueError("pin can only be input")
            pad.reads, pad.drives = True, mode == Pin.OUT
            mem32[pad.select] = PLAIN
        if pull >= 0:
            pad.pulled_down = pull == Pin.PULL_DOWN and not pad.input_only

    def value(self) -> int:
        return self.pad.level()

    def give(self, signal: int) -> None:
        """What ESP-IDF does to a peripheral's output: the pad can no longer be read."""
        if self.pad.input_only:
            raise OSError(-258, "ESP_ERR_INVALID_ARG")
        self.pad.reads, self.pad.drives = False, True
        mem32[self.pad.select] = signal
