"""What joins a site's units to one another: wires, cables, rail-borne links and switches."""

from dataclasses import dataclass, field

from crossbuck.world.overlay import LongCircuit, Overlay
from crossbuck.world.trains import Train
from crossbuck.world.wheels import WheelPoint
from crossbuck_fw.service.settings import Settings


@dataclass(frozen=True)
class Wire:
    """From a vital output's relay to an input. Several to one input are contacts in series."""

    source: str
    output: int
    destination: str
    input: int


@dataclass(frozen=True)
class Cable:
    """Between two units' UARTs, each given as a name and a port."""

    a: tuple[str, int]
    b: tuple[str, int]
    rails: tuple[float, float] | None = None  # a PSO: any shunt between these positions silences it


@dataclass(frozen=True, eq=False)
class Switch:
    position: float
    reversed: list[tuple[float, float]]  # from, until
    settings: Settings  # of the unit that reports it

    @property
    def name(self) -> str:
        return self.settings.name


@dataclass(frozen=True, eq=False)
class Outstation:
    """A unit that has no road of its own, such as a counting head."""

    name: str
    settings: Settings


@dataclass(frozen=True, eq=False)
class OverlayUnit(Outstation):
    overlay: Overlay
    long: LongCircuit | None


@dataclass(frozen=True, eq=False)
class CabUnit(Outstation):
    train: Train


@dataclass(frozen=True, eq=False)
class Counted:
    """One crossing's axle counters."""

    evaluators: list[str]
    sections: list[list[tuple[WheelPoint, int]]]  # the ends of each: 1 where forwards is inwards


@dataclass
class Plant:
    wires: list[Wire] = field(default_factory=list)
    cables: list[Cable] = field(default_factory=list)
    switches: list[Switch] = field(default_factory=list)
    outstations: list[Outstation] = field(default_factory=list)
    points: dict[str, dict[int, WheelPoint]] = field(default_factory=dict)  # by unit, then slot
    counted: list[Counted] = field(default_factory=list)
    parts: dict[str, str] = field(default_factory=dict)  # the kind of each CROSSING/PART
