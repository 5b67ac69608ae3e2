"""Writes a plan as a site file that a person can read and edit."""

import json

from crossbuck.errors import printable
from crossbuck.planning.plan import Plan, Planned
from crossbuck.site.load import FORMAT
from crossbuck.site.quantities import LENGTHS
from crossbuck_fw.service.checks import needed_approach


def site_text(plan: Plan, source: str) -> str:
    brief = plan.brief
    lines = [
        _comment(f"Planned from {source}. Positions grow with the milepost, which counts as east."),
        "# Survey each position, road width and speed before building on it.",
        *[_comment(f"Note: {text}") for text in plan.notices],
        f"format = {FORMAT}",
        "",
        "[track]",
        f"ballast = {brief.ballast:g}  # the wettest expected, in ohm.kft: it limits each carrier's reach",
        f"mains = {brief.mains:g}",
    ]
    for crossing in plan.crossings:
        lines += ["", *_crossing(crossing)]
    for west, east in plan.pairs:
        lines += [
            "",
            "# The carriers run out between these two. Each DAXes towards the other, and is told",
            "# when a train is coming from that side, so that it does not DAX back.",
            "[[bidax]]",
            f"west = {_quoted(west)}",
            f"east = {_quoted(east)}",
            'link = "vital-io"',
        ]
    return "\n".join(lines) + "\n"


def _crossing(crossing: Planned) -> list[str]:
    island = crossing.island
    lines = [
        _comment(
            f"{road.name}: {road.street + ', ' if road.street else ''}"
            f"milepost {road.position / LENGTHS['mi']:.3f}"
            + (f", listed at {road.mph:g} mph" if road.mph != crossing.mph and road.mph else "")
        )
        for road in island.roads
    ]
    lines += ["[[crossing]]", f"name = {_quoted(island.name)}"]
    if island.roads[1:]:
        lines.append(f"shared_with = {_quoted([road.name for road in island.roads[1:]])}")
    lines += [
        f'position = "{island.position:.10g} ft"',
        f'line_speed = "{crossing.mph:g} mph"',
        f"warning_time = {crossing.warning_s}",
        f"frequency = {crossing.hz}",
    ]
    for side, feet in (("west", crossing.approach_west), ("east", crossing.approach_east)):
        short = feet < needed_approach(crossing.mph, crossing.warning_s)
        lines.append(
            f'approach_{side} = "{feet} ft"' + "  # short: a DAX warns for fast trains" * short
        )
    lines += [f'island = "{island.length} ft"', f"island_frequency = {crossing.island_hz}"]
    if crossing.positive_start:
        lines.append(f'positive_start = "{crossing.positive_start} ft"')
    return lines + ([f"dax = {_quoted(crossing.dax)}"] if crossing.dax else [])


def _quoted(value: str | list[str]) -> str:
    return json.dumps(value, ensure_ascii=False)  # for printable text, JSON is TOML


def _comment(text: str) -> str:
    return "# " + printable(" ".join(text.split()))
