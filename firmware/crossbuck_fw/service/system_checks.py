"""The rules for the settings of conventional control, the road devices, the overlay and the cab."""

import math

from ..sensing.windows import mains_offset
from ..tracking.scale import FT_S_PER_MPH

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .settings import Settings

_GATE_DOWN_S = 5  # before the train arrives: 49 CFR 234.223
_LEAST_MAINS_OFFSET_HZ = 10  # the long circuit's window is shorter than the predictor's


def problems(settings: "Settings") -> "list[str]":
    role, found = settings.role, []
    if settings.fallback and role != "crossing":
        found.append("fallback is for the crossing role. Turn it off.")
    if role not in ("crossing", "conventional"):
        if settings.road_devices or settings.protected_output:
            found.append(
                "the %s role has no road: turn road_devices and protected_output off." % role
            )
    elif settings.road_devices:
        needed = settings.gate_delay + settings.gate_time + _GATE_DOWN_S
        if needed > settings.warning_time:
            found.append(
                "the gate needs a warning of %g s to be down %d s before the train. Raise"
                " warning_time, or lower gate_delay or gate_time." % (needed, _GATE_DOWN_S)
            )
    if role != "crossing" and (settings.has_neighbours() or settings.advance_preemption):
        found.append("the %s role has no DAX, UAX, Bi-DAX or preemption. Turn them off." % role)
    if role == "conventional" or settings.fallback:
        found += _circuit_problems(settings)
    return found + (_message_problems(settings) if role in ("overlay", "cab") else [])


def _circuit_problems(settings: "Settings") -> "list[str]":
    needed = max(1, math.ceil(settings.line_speed * FT_S_PER_MPH * (settings.warning_time + 1)))
    for side, feet in (("west", settings.approach_west), ("east", settings.approach_east)):
        daxed = getattr(settings, "uax_" + side) or getattr(settings, "uax_%s_from" % side)
        if feet < (1 if daxed else needed):
            return [
                "approach_%s is %d ft, but its track circuit needs at least %d ft. Lengthen it."
                % (side, feet, needed)
            ]
    return []


def _message_problems(settings: "Settings") -> "list[str]":
    names = settings.messages()
    if not all(names) or len(set(names)) < len(names):
        return ["message1 to message%d must each have a name of its own." % len(names)]
    if settings.role == "cab":
        return []
    for n in range(4):
        name = getattr(settings, "overlay_send%d" % n)
        if name and name.lower() not in names:
            return ["overlay_send%d is %s, but must be one of %s." % (n, name, ", ".join(names))]
    sends = settings.overlay_sends()
    if any([sends[n & ~bit] > sends[n] for n in range(4) for bit in (1, 2)]):
        return [
            "a broken aspect wire would send a less restrictive message. Put the most restrictive"
            " in overlay_send0, and the least in the last."
        ]
    near_mains = mains_offset(settings.frequency, settings.mains) < _LEAST_MAINS_OFFSET_HZ
    if settings.long_circuit and near_mains:
        return ["frequency is within 10 Hz of a harmonic of the mains, which could hold it clear."]
    return []
