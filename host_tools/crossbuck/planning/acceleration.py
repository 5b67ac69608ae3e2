"""How far a train at full power can outrun the prediction, and the positive start that closes it."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from crossbuck.errors import InputError
from crossbuck.planning.plan import Plan
from crossbuck.site.quantities import METRE, MPH, SPEEDS
from crossbuck.site.text import read_text
from crossbuck.world.layout import Track
from crossbuck.world.trains import Floats, Run
from crossbuck_fw.logic.caution import LEAST_WARNING_S
from crossbuck_fw.logic.prediction import RESPONSE_S
from crossbuck_fw.sensing.calibration import TEST_SHUNT_OHMS

_STEP_S = 0.25
_GRAVITY = 9.81


@dataclass(frozen=True, eq=False)
class Traction:
    """Acceleration at full power against speed, in feet and seconds."""

    name: str
    speeds: Floats
    accelerations: Floats

    @classmethod
    def steady(cls, acceleration: float) -> "Traction":
        return cls(
            f"{acceleration / METRE:.2g} m/s²", np.array([0, 1000.0]), np.full(2, acceleration)
        )

    def full_power(
        self, speed: float, top_speed: float, at: float = 0, seconds: float = 120
    ) -> Run:
        """Steady at `speed` until time `at`, and then as fast as it can go, up to `top_speed`."""
        speeds = [speed]
        top_speed = max(speed, min(top_speed, self.speeds[-1]))
        for _ in range(round(seconds / _STEP_S)):
            gain = max(0, float(np.interp(speeds[-1], self.speeds, self.accelerations)))
            speeds.append(min(top_speed, speeds[-1] + gain * _STEP_S))
        return Run(at + _STEP_S * np.arange(len(speeds)), np.array(speeds))


def positive_start_ft(
    traction: Traction, line_speed: float, warning_s: float, hz: int | None = None
) -> int:
    """The least distance such that no train, opening up at any speed and place, gets under 20 s.

    The warning starts no later than plain L - T·dL/dt starts it, on a speed that is measured late.
    So the positive start has to cover every place from which a train can arrive in 20 s before
    that test has seen it. Given the carrier, it covers a row of poor axles too.
    """
    needed, seconds = 0.0, LEAST_WARNING_S + 1
    for speed in np.linspace(0, line_speed, 25):
        run = traction.full_power(speed, line_speed, seconds=seconds + RESPONSE_S)
        for opened_s in np.arange(RESPONSE_S + 0.1):  # since it opened up, and still unnoticed
            reach = float(np.diff(run.travelled(np.array([opened_s, opened_s + seconds])))[0])
            seen = float(run.speed(np.array([opened_s - RESPONSE_S / 2]))[0])
            needed = max(needed, reach if reach > seen * warning_s else 0)
    return 10 * math.ceil(needed / 10) + (_unseen_spread_ft(hz) if hz else 0)


def _unseen_spread_ft(hz: int) -> int:
    """What a positive start must add for a row of poor axles that reads as one standard shunt.

    The unit makes no allowance for that row, which has up to as much reactance as resistance.
    """
    return 10 * math.ceil(TEST_SHUNT_OHMS / Track().ohms_per_ft(hz).imag / 10)


def add_positive_start(plan: Plan, traction: Traction) -> None:
    for crossing in plan.crossings:
        needed = positive_start_ft(traction, crossing.mph * MPH, crossing.warning_s, crossing.hz)
        # Any further, and a vacant track would itself be within it.
        room = min(crossing.approach_west, crossing.approach_east) * 17 // 20
        crossing.positive_start = min(needed, room)
        if needed > room:
            plan.notices.append(
                f"{crossing.island.name}: {traction.name} needs a positive start of {needed} ft, but the "
                f"approach has room for {room}. Trains must not open up from rest between the two."
            )


def read_vehicle(path: Path) -> Traction:
    """The first vehicle of a railtoolkit rolling-stock file, running light: the worst case."""
    import yaml

    try:
        vehicle = yaml.safe_load(read_text(path, 1))["vehicles"][0]
        kilograms = 1000 * float(vehicle["mass"])
        km_h, newtons = np.array(vehicle["tractive_effort"], float).T
        drag = kilograms * _GRAVITY * float(vehicle.get("base_resistance", 0)) / 1000
        inertia = kilograms * float(vehicle.get("rotation_mass", 1))
    except yaml.YAMLError as error:
        raise InputError(f"{path}: is not YAML: {' '.join(str(error).split())}.") from None
    except KeyError as key:
        raise InputError(
            f"{path}: has no {key}. It needs vehicles, with mass and tractive_effort."
        ) from None
    except (TypeError, ValueError, IndexError, AttributeError):
        raise InputError(
            f"{path}: a vehicle needs mass in tonnes, and tractive_effort as [km/h, N] pairs."
        ) from None
    if not inertia > 0 or not (np.diff(km_h) > 0).all() or not np.isfinite(newtons).all():
        raise InputError(f"{path}: mass must be above 0, and tractive_effort's speeds must rise.")
    name = str(vehicle.get("name", path.stem))
    return Traction(name, km_h * SPEEDS["km/h"], (newtons - drag) / inertia * METRE)
