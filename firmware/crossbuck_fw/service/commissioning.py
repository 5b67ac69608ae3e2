"""The guided calibration, step by step, and the analogue self-test."""

from ..frame import frames
from ..sensing.calibration import CalibrationError
from ..tracking.island import Island
from . import shelf
from .report import reported

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from ..sensing.calibration import Calibration, Readings
    from .commands import Answer
    from .controller import Controller
    from .settings import Settings

STEPS = ("clear", "end", "half", "island", "save", "forget")
_GUIDE = (
    "1. With both approaches clear: calibrate clear",
    "2. Optional, and more exact. With a 0.06 ohm shunt on the %(side)s approach,",
    "   at the termination, %(end)d ft out: calibrate end",
    "   and then %(half)d ft out: calibrate half",
    "3. With the shunt between the island's wires: calibrate island",
    "4. With the shunt taken off: calibrate save",
)
_LEAST_CLEAR_EZ = 900  # in tenths
_WETTER = 0.7
_SETTLE_FRAMES = 15  # a shunt that has only just gone on is still passing through the window
_FRESH_FRAMES = frames(2 * 3600)  # ballast changes with the weather


def shunt_places(settings: "Settings") -> "tuple[str, int, int]":
    """The longer approach, and the feet along it to the test shunt at the end and at half way."""
    end = max(settings.approach_west, settings.approach_east)
    return "west" if settings.approach_west == end else "east", end, end // 2


class Commissioning:
    def __init__(self, controller: "Controller") -> None:
        self._controller = controller
        self._readings: Readings | None = None
        self._found: Calibration | None = None
        self._made_for = controller.settings
        self._stale_at = 0
        self._island_proved = False

    def under_way(self) -> bool:
        controller = self._controller
        same = self._made_for.__dict__ == controller.settings.__dict__
        return self._found is not None and same and controller.frames < self._stale_at

    def guide(self) -> "Answer":
        side, end, half = shunt_places(self._controller.settings)
        for line in _GUIDE:
            yield line % {"side": side, "end": end, "half": half}

    def step(self, name: str, length: int) -> "Answer":
        """`length` is the frames to measure for."""
        controller, settings = self._controller, self._controller.settings
        if name not in STEPS:
            raise CalibrationError("the steps are " + ", ".join(STEPS))
        if not controller.configured:
            raise CalibrationError("the unit has no settings: save them first")
        if controller.needs_reboot:
            raise CalibrationError("the saved settings are not running yet: 'reboot' first")
        if name in ("clear", "forget"):
            self._found, self._made_for, self._island_proved = None, settings, False
            yield from self._clear(length) if name == "clear" else self._forget()
            return
        readings, found = self._readings, self._found
        if not readings or not found or not self.under_way():
            raise CalibrationError("start with 'calibrate clear', and finish within two hours")
        if name == "save":
            yield from self._save(found, len(readings.shunted))
            return
        for _ in range(_SETTLE_FRAMES):
            yield None
        if name == "island":
            yield from self._prove_island(found)
        else:
            _, end, half = shunt_places(settings)
            yield from self._shunted(readings, end if name == "end" else half, length)

    def _clear(self, length: int) -> "Answer":
        controller = self._controller
        self._readings = yield from self._survey(length)
        self._stale_at = controller.frames + _FRESH_FRAMES
        # To the fit, a weak or distant shunt can pass for wet ballast. The old calibration knows.
        (ez,) = reported(controller, "ez")
        if 0 <= ez < _LEAST_CLEAR_EZ:
            raise CalibrationError(
                "EZ is %d, so there is a train or a shunt on the track. If you have walked it, and"
                " it is the old calibration that is wrong: calibrate forget" % (ez // 10)
            )
        yield from self._fit(self._readings)
        if self._found and self._found.ballast < self._made_for.least_ballast * _WETTER:
            yield "note: that is far below least_ballast. Look for salt or a shunt before you save"

    def _forget(self) -> "Answer":
        yield from self._controller.commit(self._made_for, None)
        self._controller.history.event("calibration forgotten")
        yield "the unit warns until it is calibrated"

    def _save(self, found: "Calibration", shunts: int) -> "Answer":
        controller = self._controller
        yield from controller.commit(self._made_for, found)
        self._found = None
        controller.history.event(
            "calibrated: ballast %.1f ohm.kft, %d test shunts, island %s"
            % (found.ballast, shunts, "proved" if self._island_proved else "not proved")
        )
        if not self._island_proved:
            yield "note: the island was not proved with a shunt"
        yield "calibrated"

    def _shunted(self, readings: "Readings", feet: int, length: int) -> "Answer":
        reading = (yield from self._survey(length)).clear
        kept, found = dict(readings.shunted), self._found
        readings.shunted[feet] = reading
        try:
            yield from self._fit(readings)
        except CalibrationError:
            raise CalibrationError(
                "that is not a 0.06 ohm shunt %d ft out; check it, and try again" % feet
            ) from None
        finally:
            if self._found is found:  # refused, or cancelled
                readings.shunted = kept

    def _survey(self, length: int) -> "Generator[None, None, Readings]":
        yield from shelf.fetch(shelf.FITTING, self._controller.board)
        from .survey import steady_readings

        return (yield from steady_readings(self._controller.meter(), length))

    def _fit(self, readings: "Readings") -> "Answer":
        from ..sensing.fitting import fit

        try:
            found = self._found = yield from fit(self._made_for, readings)
        except (ArithmeticError, ValueError):  # a reading of nothing has no logarithm
            raise CalibrationError("no track reads like that: check the track wires") from None
        rails = "rails %.3f ohm and %.3f mH for each 1000 ft" % (found.resistance, found.inductance)
        yield "%s; ballast %.1f ohm.kft; termination %.3f ohm" % (
            rails,
            found.ballast,
            found.termination,
        )

    def _prove_island(self, found: "Calibration") -> "Answer":
        island, meter = Island(self._made_for, found), self._controller.meter()
        self._island_proved = False
        for _ in range(10):
            yield None
            island.update(meter.island.impedance, meter.believed.granted, 0)
            if not island.shunted:
                raise CalibrationError(
                    "the island does not see a shunt; check it and the track wires"
                )
        self._island_proved = True
        yield "the island sees the shunt"

    def selftest(self) -> "Answer":
        """Each tone's impedance, current and noise. `crossbuck selftest` knows what they should be."""
        self._controller.uncalibrate()
        try:
            yield from self._measure_network()
            lease_us = self._controller.board.time_lease()
        finally:
            self._controller.restart()
        yield "lease %d us" % lease_us

    def _measure_network(self) -> "Answer":
        meter = self._controller.meter()
        readings = yield from self._survey(40)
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
