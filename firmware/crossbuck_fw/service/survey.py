"""Takes the steady readings that calibration needs."""

from ..faults import names
from ..fixed import ONE
from ..sensing.calibration import CalibrationError, Readings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from ..sensing.meter import Meter

_MOST_DRIFT = 0.004  # of the reading, between the two halves of the time
_DRIFT_FLOOR_OHMS = 0.001
_MOST_SCATTER = 0.03


def steady_readings(meter: "Meter", frames: int) -> "Generator[None, None, Readings]":
    """Averages the meter over so many frames, of which its own start may use some."""
    first = island = 0j
    halves, counts = [0j, 0j], [0, 0]
    carrier_amps = island_amps = scatter = 0.0
    for left in range(frames, 0, -1):
        yield
        if meter.faults:
            raise CalibrationError("the measurement has a fault: " + names(meter.faults)[0])
        if not meter.believed.granted:
            frames = left - 1
            continue
        reading = meter.carrier.impedance.as_complex()
        first = first or reading
        half = 0 if 2 * left > frames else 1
        halves[half] += reading - first  # differences keep their precision in single floats
        counts[half] += 1
        scatter = max(scatter, abs(reading - first))
        island += meter.island.impedance.as_complex()
        carrier_amps += meter.carrier.current / ONE
        island_amps += meter.island.current / ONE
    if not min(counts):
        raise CalibrationError("there was too little time to measure")
    count = sum(counts)
    mean = first + (halves[0] + halves[1]) / count
    drift = abs(halves[0] / counts[0] - halves[1] / counts[1])
    if (
        drift > _MOST_DRIFT * abs(mean) + _DRIFT_FLOOR_OHMS
        or scatter > _MOST_SCATTER * abs(mean) + 4 * _DRIFT_FLOOR_OHMS
    ):
        raise CalibrationError(
            "the reading is not steady: a train is moving, or there is interference"
        )
    return Readings(mean, island / count, carrier_amps / count, island_amps / count)
