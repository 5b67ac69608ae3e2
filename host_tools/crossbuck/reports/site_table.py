"""A site's crossings, one to a line."""

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from crossbuck.site.quantities import LENGTHS
from crossbuck.site.scenario import Scenario


def print_site(scenario: Scenario) -> None:
    headings: tuple[str, ...] = ("Mile", "mph", "Warning\n(s)", "Hz", "Level\n(%)")
    headings += ("West\n(ft)", "Island\n(ft)", "East\n(ft)")
    table = Table("Crossing", *headings, "DAXes", box=box.SIMPLE_HEAD, collapse_padding=True)
    for column in table.columns[1:-1]:
        column.justify = "right"
    for crossing in sorted(scenario.crossings, key=lambda crossing: crossing.circuit.position):
        s = crossing.settings
        numbers = (
            s.line_speed,
            s.warning_time,
            s.frequency,
            s.transmit_level,
            s.approach_west,
            s.island,
            s.approach_east,
        )
        table.add_row(
            Text(crossing.name),
            f"{crossing.circuit.position / LENGTHS['mi']:.3f}",
            *[f"{number:g}" if number else "-" for number in numbers],
            Text(" ".join(dax.name for dax in s.downstream())),
        )
    Console(highlight=False, emoji=False).print(table)
