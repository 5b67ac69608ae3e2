"""The guided calibration, step by step, and the analogue self-test."""

from ..faults import UNCONFIGURED
from ..sensing.calibration import CalibrationError, fit
from ..tracking.island import Island
from .survey import steady_readings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..sensing.calibration import Calibration, Readings
    from .commands import Answer
    from .controller import Controller

_GUIDE = (
    "1. With both approaches clear: calibrate clear",
    "2. Optional, and more exact. With a 0.06 ohm shunt on the %(side)s approach,",
    "   at the termination, %(end)d ft out: calibrate end",
    "   and then %(half)d ft out: calibrate half",
    "3. With the shunt between the island's wires: calibrate island",
    "4. With the shunt taken off: calibrate save",
)


class Commissioning:
    def __init__(self, controller: "Controller") -> None:
        self._controller = controller
        self._readings: Readings | None = None
        self._found: Calibration | None = None
        self._made_for = controller.settings

    def step(self, name: str, frames: int) -> "Answer":
        controller, settings = self._controller, self._controller.settings
        end = max(settings.approach_west, settings.approach_east)
        side = "west" if settings.approach_west == end else "east"
        if not name:
            for line in _GUIDE:
                yield line % {"side": side, "end": end, "half": end // 2}
            return
        if name not in ("clear", "end", "half", "island", "save"):
            raise CalibrationError("the steps are clear, end, half, island and save")
        if controller.rig or controller.unit.faults & UNCONFIGURED:
            raise CalibrationError("save the unit's own settings first, outside rig mode")
        if name == "clear":
            self._found, self._made_for = None, settings
            self._readings = yield from steady_readings(controller.meter(), frames)
            yield from self._fit(self._readings)
        elif not self._readings or not self._found or self._made_for is not settings:
            raise CalibrationError("start with 'calibrate clear'")
        elif name == "island":
            yield from self._prove_island(self._found)
        elif name == "save":
            yield from controller.commit(settings, self._found)
            controller.history.event("calibrated: ballast %.1f ohm.kft" % self._found.ballast)
            yield "calibrated"
        else:
            yield from self._shunted(self._readings, end if name == "end" else end // 2, frames)

    def _shunted(self, readings: "Readings", feet: int, frames: int) -> "Answer":
        readings.shunted[feet] = (
            yield from steady_readings(self._controller.meter(), frames)
        ).clear
        try:
            yield from self._fit(readings)
        except CalibrationError:
            del readings.shunted[feet]
            raise CalibrationError(
                "that is not a 0.06 ohm shunt %d ft out; check it, and try again" % feet
            ) from None

    def _fit(self, readings: "Readings") -> "Answer":
        found = self._found = yield from fit(self._made_for, readings)
        yield (
            "rails %.3f ohm and %.3f mH for each 1000 ft; ballast %.1f ohm.kft; termination %.3f ohm"
            % (
                found.resistance,
                found.inductance,
                found.ballast,
                found.termination,
            )
        )

    def _prove_island(self, found: "Calibration") -> "Answer":
        island, meter = Island(self._made_for, found), self._controller.meter()
        for _ in range(10):
            yield None
            island.update(meter.island.impedance, meter.believed.granted, 0)
            if not island.shunted:
                raise CalibrationError(
                    "the island does not see a shunt; check it and the track wires"
                )
        yield "the island sees the shunt"

    def selftest(self) -> "Answer":
        """Each tone's impedance, current and noise. `crossbuck selftest` knows what they should be."""
        meter = self._controller.meter()
        readings = yield from steady_readings(meter, 40)
        board, noise = self._controller.board, [0.0, 0.0]
        for _ in range(20):
            yield None
            noise[0] += abs(meter.carrier.impedance.as_complex() - readings.clear) ** 2 / 20
            noise[1] += abs(meter.island.impedance.as_complex() - readings.island) ** 2 / 20
        for name, hz, z, amps, variance in (
            ("carrier", board.carrier_hz, readings.clear, readings.carrier_amps, noise[0]),
            ("island", board.island_hz, readings.island, readings.island_amps, noise[1]),
        ):
            yield "%s %.3f Hz %.5f %.5f ohm %.5f A noise %.6f ohm" % (
                name,
                hz,
                z.real,
                z.imag,
                amps,
                variance**0.5,
            )
        yield "worst frame %d us" % self._controller.worst_us
