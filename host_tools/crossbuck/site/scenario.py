"""A site, with whatever trains and faults its file gives."""

from dataclasses import dataclass, field
from pathlib import Path

from crossbuck.errors import InputError, notice
from crossbuck.site.expect import Expectation
from crossbuck.site.plant import Plant
from crossbuck.world.layout import Circuit
from crossbuck.world.world import World
from crossbuck_fw.service.settings import Settings


@dataclass(frozen=True, eq=False)
class Crossing:
    """The unit's settings, and the circuit that the world has for it."""

    settings: Settings
    circuit: Circuit
    given: frozenset[str] = frozenset()  # the settings that the file itself states

    @property
    def name(self) -> str:
        return self.circuit.name


@dataclass(frozen=True)
class Command:
    """A line typed at a unit's console."""

    at: float
    crossing: str
    line: str


@dataclass(eq=False)
class Scenario:
    path: Path
    crossings: list[Crossing]
    world: World
    duration: float
    seed: int
    notices: list[str]  # checks that could not be made
    expectations: list[Expectation] = field(default_factory=list)
    plant: Plant = field(default_factory=Plant)
    commands: list[Command] = field(default_factory=list)
    run_up: float = 0  # seconds for which the units are at work before time 0

    def crossing(self, name: str | None) -> Crossing:
        """The one that a command's --crossing names, or else the first."""
        if name is None:
            if len(self.crossings) > 1:
                notice(
                    f'{self.path}: using crossing "{self.crossings[0].name}"; --crossing picks another.'
                )
            return self.crossings[0]
        for crossing in self.crossings:
            if crossing.name.lower() == name.lower():
                return crossing
        # So that a head or an overlay can be given its settings.
        for unit in self.plant.outstations:
            if unit.name.lower() == name.lower():
                owners = [each for each in self.crossings if unit.name.startswith(f"{each.name}/")]
                return Crossing(unit.settings, (owners or self.crossings)[0].circuit)
        names = ", ".join(crossing.name for crossing in self.crossings[:20])
        raise InputError(f'{self.path}: there is no crossing "{name}". It has {names}.')
