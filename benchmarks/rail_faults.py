"""How a bad bond or termination is met, by its resistance: unnoticed, compensated or warned for."""

from pathlib import Path

from benchmarks import require, table
from crossbuck.rig import simulation
from crossbuck.site.load import build_scenario

_OHMS = (0.01, 0.03, 0.1, 0.3, 1, 3, 10)
_SITES = ((86, 4280, 2), (156, 3500, 10), (970, 1240, 100))  # carrier, feet, ballast


def _outcome(hz: int, feet: int, ballast: float, fault: dict[str, object]) -> tuple[float, bool]:
    """A 40 s train's warning, and whether the fault was named before the train came."""
    sides = dict.fromkeys(("approach_west", "approach_east"), f"{feet} ft")
    train = {"heading": "east", "head": f"{-60 - 2 * feet} ft", "speed": f"{feet / 40} ft/s"}
    document = {
        "duration": 81,
        "track": {"ballast": ballast},
        "crossing": {"frequency": hz, **sides},
    }
    scenario = build_scenario(
        document | {"train": train, "fault": fault | {"from": 1, "ramp": 20}}, Path("rails")
    )
    records = list(simulation.simulate(scenario, simulation.stations_on("host", "phasors")))
    named = any(r.signal == "fault" and r.value and r.t < 39 for r in records)
    return next(r.warning_s for r in records if r.warning_s is not None), named


def measure() -> str:
    rows = []
    for ohms in _OHMS:
        faults: list[tuple[tuple[int, int, int], dict[str, object]]] = [
            (
                site,
                {"kind": "bad-bond", "position": f"{-60 - share * site[1]} ft", "resistance": ohms},
            )
            for site in _SITES
            for share in (0.02, 0.3, 0.6, 0.9)
        ]
        bonds = len(faults)
        faults += [
            (site, {"kind": "termination", "west_of": "0 ft", "resistance": ohms + 0.03})
            for site in _SITES
        ]
        outcomes = [_outcome(*site, fault) for site, fault in faults]
        row = [f"{ohms:g}"]
        for some in (outcomes[:bonds], outcomes[bonds:]):
            row += [
                f"{sum(named for _, named in some)} of {len(some)}",
                f"{min(s for s, _ in some):.1f}",
            ]
        require(
            min(seconds for seconds, _ in outcomes) >= 28, f"rail faults: 28 s with {ohms:g} ohm"
        )
        rows.append(row)
    return table(
        (
            "Ohms added",
            "Bonds named",
            "Least warning (s)",
            "Terminations named",
            "Least warning (s)",
        ),
        rows,
    )
