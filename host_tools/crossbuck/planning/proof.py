"""Tries a site before it is trusted: the loader's rules, then each unit's own calibration."""

import tomllib
from pathlib import Path

from crossbuck.errors import InputError, RulesError
from crossbuck.planning.plan import UnprotectedError
from crossbuck.rig.commission import calibrate
from crossbuck.site.load import build_scenario
from crossbuck.site.scenario import Scenario


def prove(text: str, path: Path) -> Scenario:
    try:
        site = build_scenario(tomllib.loads(text), path)
    except RulesError as error:
        problems = error.problems
    else:
        problems = uncalibrated(site)
    if problems:
        raise UnprotectedError("\n".join(["cannot protect the line as planned:", *problems]))
    return site


def uncalibrated(site: Scenario) -> list[str]:
    problems = []
    for crossing in site.crossings:
        try:
            calibrate(site, crossing)
        except InputError as error:
            problems.append(str(error))
    return problems
