"""Every fault, as a bit with a name and a meaning. The lowest bit that is set is the one shown."""

DECLARED: "list[tuple[str, str]]" = []


def _fault(name: str, meaning: str) -> int:
    DECLARED.append((name, meaning))
    return 1 << len(DECLARED) - 1


PROGRAM = _fault("program", "a program file is damaged, or a kernel failed its known-answer test")
STORAGE = _fault("storage", "the stored settings are damaged, or from a later release")
UNCONFIGURED = _fault("unconfigured", "no settings have been saved")
OUTPUT = _fault("output", "a wave did not stop, or did not start, as read back from its pin")
MEMORY = _fault("memory", "the unit's state changed between two frames")
SEQUENCE = _fault("sequence", "a stage of the frame was skipped, repeated or stuck")
RIG_FEED = _fault("rig-feed", "in rig mode, and the host's measurements have stopped")
SAMPLES_LOST = _fault(
    "samples-lost", "the sample stream stalled, overflowed or was not read in time"
)
CLIPPING = _fault("clipping", "an input is at the end of its range")
SWAPPED = _fault("swapped-channels", "voltage and current are swapped, or one is reversed")
TRANSMITTER = _fault("transmitter", "a tone's current is missing, or far from its calibrated level")
UNCALIBRATED = _fault("uncalibrated", "there is no calibration for these settings")
BROKEN_RAIL = _fault(
    "broken-rail", "a reading or a step that no train could make: rail or bond open"
)
BALLAST = _fault("ballast", "the ballast is too wet for the length of the approach")
INTERFERENCE = _fault("interference", "the reading will not settle")
SUDDEN_SHUNT = _fault("sudden-shunt", "a shunt appeared well inside the approach")
FALSE_SHUNT = _fault("false-shunt", "a shunt is standing where no train was seen to bring it")
LOSS_OF_SHUNT = _fault("loss-of-shunt", "a tracked train vanished, and is being carried forward")
SHORT_WARNING = _fault(
    "short-warning", "a train had under 20 s; any inbound train now warns at once"
)
ERRATIC_SHUNTING = _fault(
    "erratic-shunting", "a train kept vanishing; any inbound train now warns at once"
)
PAIR_MISMATCH = _fault(
    "pair-mismatch", "the Bi-DAX partner's settings disagree; its codes are ignored"
)
AXLES_DISTURBED = _fault("axles-disturbed", "a section's axle count cannot be trusted")
AXLE_EVALUATOR = _fault("axle-evaluator", "one evaluator of the three is wrong or silent")
AXLE_POINT = _fault("axle-point", "a detection point is silent, defective or drifting")
STICK_TIMEOUT = _fault("stick-timeout", "a track circuit has stayed occupied; its stick is dropped")
GATE = _fault("gate", "the gate has not come down, or has not gone up, in its time")
CAB_SIGNAL = _fault("cab-signal", "no valid message has come from the last site, or it is overdue")
LINK = _fault("link", "a unit on the link has not been heard in time")
OUT_OF_SERVICE = _fault(
    "out-of-service", "the approaches are out of service: only the island warns"
)

LATCHED = PROGRAM | OUTPUT | MEMORY | SEQUENCE  # only a reboot clears these


def names(faults: int) -> "list[str]":
    return [name for bit, (name, _) in enumerate(DECLARED) if faults >> bit & 1]
