"""The constants of one line, as fitting.py finds them and as they are stored."""

TEST_SHUNT_OHMS = 0.06  # 49 CFR 234.229


class CalibrationError(Exception):
    """The readings are not those of this site's clear track."""


class Readings:
    """What calibration starts from. `shunted` is by feet along the longer approach."""

    def __init__(self, clear: complex, island: complex, carrier_amps: float, island_amps: float):
        self.clear = clear
        self.island = island
        self.carrier_amps = carrier_amps
        self.island_amps = island_amps
        self.shunted: dict[int, complex] = {}


class Calibration:
    FIELDS = (
        "resistance",  # ohms for each 1000 ft, at the carrier
        "inductance",  # mH for each 1000 ft
        "ballast",  # ohm·kft
        "termination",  # ohms
        "doubt",  # how far the resistance may be out, in its own unit
        "clear_resistance",  # the clear track's reading, in ohms
        "clear_reactance",
        "island_ohms",  # the size of the island tone's reading when clear
        "carrier_amps",
        "island_amps",
    )

    def __init__(self, values: "list[float]") -> None:
        (
            self.resistance,
            self.inductance,
            self.ballast,
            self.termination,
            self.doubt,
            self.clear_resistance,
            self.clear_reactance,
            self.island_ohms,
            self.carrier_amps,
            self.island_amps,
        ) = [float("%.6g" % value) for value in values]  # as stored, so a reboot changes nothing

    def text(self) -> str:
        return " ".join(["%.6g" % getattr(self, field) for field in self.FIELDS])

    @classmethod
    def from_text(cls, text: str) -> "Calibration":
        values = [float(word) for word in text.split()]
        if len(values) != len(cls.FIELDS) or not all([1e-9 < value < 1e4 for value in values]):
            raise ValueError("that is not a calibration")
        return cls(values)
