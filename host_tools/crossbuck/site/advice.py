"""What a site is allowed to do, but its engineer should know of."""

from collections.abc import Iterator

from crossbuck.site.scenario import Crossing


def weaknesses(site: list[Crossing]) -> Iterator[str]:
    for crossing in site:
        for text in _weaknesses(crossing):
            yield f'crossing "{crossing.name}": {text}'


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
