"""PIO on its own clock.

The emulator steps a state machine once for each CPU instruction, so one that should run while the
CPU sleeps all but stands still.
"""

from rp2040py.peripherals.peripheral import BasePeripheral
from rp2040py.rp2040 import RP2040

_NEVER = 1 << 62  # of the block's next_due_fp, which counts 256ths of a cycle


class TimedPio(BasePeripheral):
    def __init__(self, chip: RP2040, index: int, batch_s: float = 0) -> None:
        """A block that drives no pin can be run `batch_s` at a time, and whenever it is looked at."""
        super().__init__(chip, f"PIO{index}")
        self._block = chip.pio[index]
        self._cycle_ns = 1e9 / chip.clk_sys
        self._cycles, self._batch_ns = 0, batch_s * 1e9
        self._alarm = chip.clock.create_alarm(self.catch_up)

    def catch_up(self) -> None:
        block = self._block
        cycles = round(self.rp2040.clock.nanos / self._cycle_ns)
        last_fp = block.cycle_fp + 256 * (cycles - self._cycles)
        while block.next_due_fp < last_fp - 256:  # it takes one step a call
            block.advance(max(0, -((block.cycle_fp - block.next_due_fp) // 256)))
        block.advance((last_fp - block.cycle_fp) // 256)
        self._cycles = cycles
        self.schedule()

    def schedule(self) -> None:
        block = self._block
        if block.next_due_fp < _NEVER:
            cycles = max(1, -((block.cycle_fp - block.next_due_fp) // 256))
            self._alarm.schedule(max(cycles * self._cycle_ns, self._batch_ns))

    def read_uint32(self, offset: int) -> int:
        self.catch_up()
        value: int = self._block.read_uint32(offset)
        self.schedule()
        return value

    def write_uint32_atomic(self, offset: int, value: int, atomic_type: int) -> None:
        self.catch_up()
        self._block.write_uint32_atomic(offset, value, atomic_type)
        self._block.check_changed_pins()
        self.schedule()
