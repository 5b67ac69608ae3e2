"""The time that the flash chip takes, which the emulator leaves out, and a record of its work."""

from collections.abc import Callable
from typing import NamedTuple

from rp2040py.peripherals import ssi
from rp2040py.rp2040 import RP2040

_ERASES = {ssi.CMD_SECTOR_ERASE: ssi.FLASH_SECTOR_SIZE, ssi.CMD_BLOCK_ERASE: ssi.FLASH_BLOCK_SIZE}


class Operation(NamedTuple):
    offset: int
    result: bytes  # what is there afterwards
    erase: bool


class Flash:
    def __init__(self, chip: RP2040, stall: Callable[[float], None]) -> None:
        self.erase_s = 0.045  # typical of the W25Q16JV; its worst is 0.4
        self.program_s = 0.0004
        self.operations: list[Operation] | None = None  # a list, to have them kept
        self._chip, self._stall = chip, stall
        self._apply = chip.ssi._apply_command
        chip.ssi._apply_command = self._command  # type: ignore[method-assign]

    def _command(self) -> None:
        command = bytes(self._chip.ssi._tx_buffer)
        self._apply()
        if len(command) < 4 or command[0] not in (*_ERASES, ssi.CMD_PAGE_PROGRAM):
            return
        offset, erase = int.from_bytes(command[1:4], "big"), command[0] in _ERASES
        if self.operations is not None:
            size = _ERASES.get(command[0], len(command) - 4)
            self.operations.append(
                Operation(offset, bytes(self._chip.flash[offset:][:size]), erase)
            )
        self._stall(self.erase_s if erase else self.program_s)
