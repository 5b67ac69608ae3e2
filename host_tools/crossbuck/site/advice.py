"""What a site is allowed to do, but its engineer should know of."""

from collections.abc import Iterator
from itertools import permutations

from crossbuck.site.scenario import Crossing


def weaknesses(site: list[Crossing]) -> Iterator[str]:
    for crossing in site:
        for text in _weaknesses(crossing):
            yield f'crossing "{crossing.name}": {text}'
    wired = [c for c in site if c.settings.bidax != "off" and not c.settings.bidax_address]
    for west, east in permutations(wired, 2):
        spacing = round(east.circuit.position - west.circuit.position)
        rings = {(c.settings.warning_time, c.settings.positive_start) for c in (west, east)}
        if 0 < spacing == west.settings.bidax_offset and len(rings) > 1:
            yield (
                f'crossings "{west.name}" and "{east.name}" are a wired pair, and one may ring for a train'
                " that the other should announce. Give both one warning_time and positive_start."
            )


def _weaknesses(crossing: Crossing) -> Iterator[str]:
    settings = crossing.settings
    approaches = {"west": settings.approach_west, "east": settings.approach_east}
    for side, feet in approaches.items():
        if not feet and not settings.is_daxed_from(side):
            yield f"a train from the {side} gets no warning but the island's: no approach, and no DAX."
    for dax in settings.downstream():
        side = "east" if dax.offset > 0 else "west"
        paired = settings.bidax != "off" and (settings.bidax_offset > 0) == (dax.offset > 0)
        if approaches[side] and not paired:
            yield (
                f'it also DAXes "{dax.name}" for trains that are leaving there. A [[bidax]] pair,'
                " or an insulated joint, would prevent that."
            )
        unseen = abs(dax.offset) - settings.island - approaches[side] - dax.approach
        if unseen > 0:
            yield (
                f'{unseen} ft of the way to "{dax.name}" is in neither approach. A train that gains'
                " speed there is warned for late."
            )
