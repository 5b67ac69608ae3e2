"""The Bi-DAX set-up procedure (EP 2 493 744, figures 11 to 13), worked out from the geometry."""

import math

from crossbuck.site.quantities import MPH
from crossbuck.site.scenario import Crossing
from crossbuck_fw.logic.prediction import RESPONSE_S

_MARGIN_EZ = 5
_USUAL_CLEAR_EZ = 80
_LEAST_CLEAR_S = 15


def thresholds(unit: Crossing, partner: Crossing, joints: tuple[float, ...]) -> dict[str, float]:
    """The settings that the procedure would give `unit`."""
    own, other = unit.circuit, partner.circuit
    if other.position > own.position:
        outer, inner = own.approach_west, own.approach_east
        overlap, to_far_wires = own.transmitter - other.west_end, other.receiver - own.receiver
    else:
        outer, inner = own.approach_east, own.approach_west
        overlap, to_far_wires = other.east_end - own.receiver, own.transmitter - other.transmitter
    low, high = sorted((own.position, other.position))
    if any(low < joint < high for joint in joints) or not inner:
        overlap = 0
    longer = max(outer, inner)

    def ez(feet: float, approach: float) -> float:
        """EZ is in terms of the longer approach, whichever the shunt is on."""
        return 100 / (1 + longer / feet - longer / approach) if feet < approach else 100

    # The partner must hear of a train before it can see it: at its own termination.
    stick_ez = _MARGIN_EZ + (ez(overlap, outer) if overlap > 0 else 0)
    through = inner > to_far_wires
    clear_ez = min(95, ez(to_far_wires, inner) + _MARGIN_EZ) if through else _USUAL_CLEAR_EZ
    speed = unit.settings.line_speed * MPH or longer / (unit.settings.warning_time + RESPONSE_S)
    unseen = 0 if through else to_far_wires - inner * _USUAL_CLEAR_EZ / 100
    return {
        "stick_ez": min(100, math.ceil(stick_ez)),
        "approach_clear_ez": math.ceil(clear_ez),
        "approach_clear_time": min(600, max(_LEAST_CLEAR_S, math.ceil(unseen / speed))),
    }
