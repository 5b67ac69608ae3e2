"""The two chips: their pin maps, their registers, and which settings they cannot run."""

from crossbuck_boards.common.terminals import clashes, terminals
from crossbuck_fw.sensing.drive import sample_rate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from crossbuck_fw.service.settings import Settings

# Each terminal's GPIO on the ESP32 and on the S3. No vital output is on a strapping pin, and every
# input is on a pin that can be pulled down.
_PINS = (
    ("adc-clock", 14, 4),
    ("adc-word", 15, 5),
    ("adc-data", 34, 6),
    ("dac-clock", 5, 7),
    ("dac-word", 2, 15),
    ("dac-data", 12, 16),
    ("warning", 25, 8),
    ("island", 26, 9),
    ("preemption", 27, 10),
    ("dax1", 18, 11),
    ("dax2", 19, 12),
    ("dax3", 21, 13),
    ("dax4", 22, 14),
    ("bidax-out", 23, 21),
    ("maintenance", 13, 1),
    ("uax-west", 32, 2),
    ("uax-east", 33, 42),
    ("bidax-in", 4, 41),
    ("link1-tx", 17, 17),
    ("link1-rx", 35, 18),
    ("link2-tx", 16, 40),
    ("link2-rx", 36, 39),
    # Where two terminals share a pin, the settings may use only one of them.
    ("wheel1-a", 21, 47),
    ("wheel1-b", 22, 48),
    ("wheel2-a", 23, 38),
    ("wheel2-b", 19, 14),
    ("wheel1-drift", 4, 41),
    ("wheel2-drift", 33, 13),
    ("gate", 19, 12),
    ("lamp-left", 21, 13),
    ("lamp-right", 22, 14),
    ("bell", 23, 21),
    ("gate-down", 4, 41),
    ("track-west", 32, 2),
    ("track-east", 33, 42),
)


class Chip:
    def __init__(self, name: str, column: int, most_rate_hz: int, out_select: int) -> None:
        self.name = name
        self.pins = {row[0]: row[1:][column] for row in _PINS}
        self.most_rate_hz = most_rate_hz  # for want of memory
        self.out_select = out_select  # GPIO_FUNC0_OUT_SEL_CFG_REG, in ESP-IDF's gpio_reg.h

    def problems(self, settings: "Settings") -> "list[str]":
        found = clashes(terminals(settings.wiring()), self.pins, "an " + self.name)
        if sample_rate(settings) > self.most_rate_hz:
            found.append(
                "island_frequency is %g Hz, but an %s has the memory for %d Hz at most. Lower it."
                % (settings.island_frequency, self.name, self.most_rate_hz * 7 // 16)
            )
        return found


ESP32 = Chip("esp32", 0, 16000, 0x3FF44530)
S3 = Chip("esp32s3", 1, 32000, 0x60004554)
CHIPS = {chip.name: chip for chip in (ESP32, S3)}
