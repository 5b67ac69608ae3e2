"""What joins a site's units to one another: wires, cables, rail-borne links and switches."""

from dataclasses import dataclass, field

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


@dataclass
class Plant:
    wires: list[Wire] = field(default_factory=list)
    cables: list[Cable] = field(default_factory=list)
    switches: list[Switch] = field(default_factory=list)
