"""Calibrates a scenario's units before it starts, with the firmware's own fit."""

from dataclasses import replace

import numpy as np

from crossbuck.errors import InputError
from crossbuck.site.scenario import Crossing, Scenario
from crossbuck.world.trains import Run, Train
from crossbuck_fw.sensing.calibration import (
    TEST_SHUNT_OHMS,
    Calibration,
    CalibrationError,
    Readings,
)
from crossbuck_fw.sensing.fitting import fit

_DETUNED = (
    "its track does not read as its settings say. Check rail_inductance, and look for neighbours'"
    " terminations near its wires that are tuned to the next carrier up or down"
)


def calibrate(scenario: Scenario, crossing: Crossing, with_shunts: bool = True) -> Calibration:
    """From the clear track, and from the test shunt at the termination and at half way."""
    circuit = crossing.circuit
    clear = replace(scenario.world, trains=[], faults=[])

    def reading(hz: float, shunt_at: float | None = None) -> complex:
        shunts = (
            [] if shunt_at is None else [Train("", 1, shunt_at, 0, Run.steady(0), TEST_SHUNT_OHMS)]
        )
        return complex(replace(clear, trains=shunts).impedance(circuit, hz, np.zeros(1))[0])

    readings = Readings(
        reading(circuit.carrier_hz),
        reading(circuit.island_hz),
        circuit.carrier_amps,
        circuit.island_amps,
    )
    west = circuit.approach_west >= circuit.approach_east
    end = int(max(circuit.approach_west, circuit.approach_east))
    for feet in (end, end // 2) if with_shunts else ():
        place = circuit.transmitter - feet if west else circuit.receiver + feet
        readings.shunted[feet] = reading(circuit.carrier_hz, place)
    steps = fit(crossing.settings, readings)
    try:
        while True:
            next(steps)
    except StopIteration as done:
        calibration: Calibration = done.value
        return calibration
    except CalibrationError as error:
        cause = _DETUNED if clear.heard_by(circuit) else error
        raise InputError(
            f'{scenario.path}: crossing "{crossing.name}" cannot be calibrated: {cause}.'
        ) from None
