"""Draws a random scenario from the service envelope. docs/safety.md states the envelope."""

import math
import random
from collections.abc import Callable
from typing import Any, TypeVar

from crossbuck.planning.acceleration import Traction, positive_start_ft
from crossbuck.site.quantities import METRE, MPH
from crossbuck_fw.service import checks

Document = dict[str, Any]
_Step = TypeVar("_Step")

# A change to what a seed draws is a new edition, so that a stored campaign can go on with its own.
EDITION = 2
QUIET_HOURS = 2  # the length of one trial with no train
ACCELERATION = 0.5 * METRE  # ft/s², the most that a train gains
BRAKING = 1.0 * METRE
_ISLAND_FT = 120


class _Draw:
    """One site, and the trains and faults that are then put on it."""

    def __init__(self, seed: int, number: int, edition: int) -> None:
        self.edition = edition
        self.random = rng = random.Random(f"{seed} {number}")
        self.hz = hz = rng.choice(checks.APPROACH_TABLE)[0]
        self.wettest = self.spread(2, 20)
        self.ballast = self.spread(self.wettest, 100)
        shortest, longest = checks.shortest_approach(hz), checks.longest_approach(hz, self.wettest)
        self.near = far = round(rng.choice([longest, rng.uniform(shortest, longest)]))
        self.hum = rng.uniform(0, 0.7)
        shape = rng.random()
        if shape < 0.25:
            far = round(max(shortest, self.near * rng.uniform(1 / 3, 1)))
        self.top_mph = min(125, math.floor(far / 35 / MPH))
        if shape < 0.25 and rng.random() < 0.5:
            self.near, far = far, self.near
        elif shape > 0.92:
            far = 0
        self.far, self.heading = far, rng.choice([1, -1])
        west, east = (self.near, far) if self.heading > 0 else (far, self.near)
        self.crossing = {
            "name": "main",
            "frequency": hz,
            "island_frequency": rng.choice([2140, 2630, 3240, 4000, 4900]),
            "approach_west": f"{west} ft",
            "approach_east": f"{east} ft",
            "line_speed": f"{self.top_mph} mph",
            "least_ballast": math.ceil(self.wettest * 10) / 10,
            "termination": rng.choice(["tuned", "hardwire"]),
            "termination_resistance": round(self.spread(0.005, 0.1), 4),
        }
        self.track = {
            "ballast": round(self.ballast, 2),
            "mains": rng.choice([50, 60]),
            "rail_resistance": round(rng.uniform(0.03, 0.12), 3),
            "rail_inductance": round(0.5 * rng.uniform(0.98, 1.02), 4),
            "hum": round(self.hum, 2),
            "noise": round(self.spread(0.5, 3), 2),
        }
        self.trains: list[Document] = []
        self.faults: list[Document] = []
        self.least_s = 0.0  # the trial must last this long, whenever its trains have gone by
        self.mph = rng.choice(
            [self.top_mph, rng.uniform(5, self.top_mph), self.spread(5, self.top_mph)]
        )
        self.speed = self.mph * MPH

    def spread(self, low: float, high: float) -> float:
        """Even on a logarithmic scale."""
        return math.exp(self.random.uniform(math.log(low), math.log(high)))

    def train(self, out_ft: float, points: list[tuple[float, float]]) -> None:
        """`points` are times and speeds, in feet a second."""
        every = self.random.random() < 0.3
        self.trains.append(
            {
                "name": f"train {len(self.trains) + 1}",
                "heading": "east" if self.heading > 0 else "west",
                "head": f"{-self.heading * (out_ft + _ISLAND_FT / 2):.0f} ft",
                "length": f"{self.spread(60, max(100, 20 * self.speed)):.0f} ft",
                "axles": "every" if every else "nearest",
                "shunt": round(self.spread(0.03, 0.5) if every else self.spread(0.005, 0.1), 4),
                "moves": _moves(points),
            }
        )

    def first_clears_s(self) -> float:
        """When the tail of a first, steady train leaves the island."""
        length = float(self.trains[0]["length"].split()[0])
        return (self.run_in_ft() + _ISLAND_FT + length) / self.speed

    def fault(self, kind: str, start: float, **more: object) -> None:
        rounded = {key: round(v, 3) if isinstance(v, float) else v for key, v in more.items()}
        self.faults.append({"kind": kind, "from": round(max(0.1, start), 1), **rounded})

    def plan_positive_start(self) -> None:
        hz = None if self.edition == 1 else self.hz
        feet = positive_start_ft(Traction.steady(ACCELERATION), self.top_mph * MPH, 30, hz)
        self.crossing["positive_start"] = f"{feet} ft"

    def run_in_ft(self) -> float:
        """A slow train starts inside the approach, which saves minutes of nothing."""
        return min(self.near + 3 * self.speed, 60 * self.speed)

    def document(self, seed: int, duration: float | None = None) -> Document:
        document = {"seed": seed, "track": self.track, "crossing": [self.crossing]}
        document |= {"train": self.trains, "fault": self.faults}
        return document | ({"duration": round(duration)} if duration else {})


def _moves(points: list[tuple[float, float]]) -> list[Document]:
    return [{"at": round(at, 2), "speed": f"{speed:.2f} ft/s"} for at, speed in points]


def _steady(draw: _Draw) -> float:
    """Each move adds its trains, and returns roughly when the first arrives."""
    draw.train(draw.run_in_ft(), [(0, draw.speed)])
    return draw.run_in_ft() / draw.speed


def _slowing(draw: _Draw) -> float:
    at, slower = (
        draw.random.uniform(5, 35),
        max(5 * MPH, draw.speed * draw.random.uniform(0.4, 0.9)),
    )
    end = at + 1 + (draw.speed - slower) / (BRAKING * draw.random.uniform(0.2, 1))
    draw.train(draw.run_in_ft(), [(at, draw.speed), (end, slower)])
    return draw.run_in_ft() / draw.speed


def _accelerating(draw: _Draw) -> float:
    draw.plan_positive_start()
    at, top = draw.random.uniform(5, 50), draw.top_mph * MPH
    speed = draw.speed * draw.random.uniform(0.3, 0.9)
    end = at + 1 + (top - speed) / (ACCELERATION * draw.random.uniform(0.3, 1))
    draw.train(min(draw.near + 3 * speed, 70 * speed + 600), [(at, speed), (end, top)])
    return 40


def _stopping(draw: _Draw) -> float:
    """It stops short, then goes on, or backs away."""
    draw.plan_positive_start()
    speed = min(draw.speed, 50 * MPH)
    braking_s = speed / (BRAKING * draw.random.uniform(0.4, 1))
    stop_ft = draw.random.uniform(20, min(draw.near, 20 * speed + 500))
    away = 10 + braking_s + draw.random.uniform(5, 40)
    onward = speed * draw.random.choice([1, 1, 1, -1])
    gained = away + speed / (ACCELERATION * draw.random.uniform(0.3, 1))
    points = [(10, speed), (10 + braking_s, 0), (away, 0), (gained, onward)]
    draw.train(stop_ft + speed * (10 + braking_s / 2), points)
    return away + 20


def _following(draw: _Draw) -> float:
    """A second train at the same speed, from 90 s after the first has cleared."""
    arrival = _steady(draw)
    gap = float(draw.trains[0]["length"].split()[0]) + draw.speed * draw.random.uniform(90, 130)
    draw.train(draw.run_in_ft() + gap, [(0, draw.speed)])
    return arrival


def _leaving(draw: _Draw) -> float:
    """It brakes once it is off the island, to a stop or to a lower speed."""
    arrival, speed = _steady(draw), draw.speed
    at = draw.first_clears_s() + draw.random.uniform(0, 20)
    slower = speed * draw.random.choice([0, draw.random.uniform(0.1, 0.8)])
    end = at + 1 + (speed - slower) / (BRAKING * draw.random.uniform(0.3, 1))
    draw.trains[0]["moves"] = _moves([(at, speed), (end, slower)])
    draw.least_s = min(end, at + 60)
    return arrival


def _opposing(draw: _Draw) -> float:
    """A second train comes in by the approach that the first has just left, on a single line."""
    arrival = _steady(draw)
    if draw.far and draw.far < 120 * draw.speed:
        gone = draw.first_clears_s() + draw.far / draw.speed + draw.random.uniform(5, 60)
        draw.heading = -draw.heading
        draw.train(draw.far + draw.speed * gone, [(0, draw.speed)])
        draw.heading = -draw.heading
    return arrival


def _chatter_from_the_start(draw: _Draw, _: float) -> None:
    draw.fault("loss-of-shunt", 0, until=draw.first_clears_s(), period=draw.spread(0.3, 2))


def _chatter_leaving(draw: _Draw, _: float) -> None:
    start = draw.first_clears_s() + draw.random.uniform(6, 20)
    draw.fault("loss-of-shunt", start, period=draw.spread(0.3, 8))
    draw.least_s = start + 60


def _loss_of_shunt(draw: _Draw, arrival: float) -> None:
    """Of a steady train, once it has been in the approach for 5 s."""
    entry = max(0, arrival - draw.near / draw.speed)
    tracked_s = 6 if draw.edition == 1 else 5
    start = draw.random.uniform(entry + tracked_s, max(entry + (tracked_s + 1), arrival))
    chatter = {"period": draw.spread(0.3, 8)} if draw.random.random() < 0.4 else {}
    draw.fault("loss-of-shunt", start, until=start + draw.spread(0.5, 60), **chatter)


def _weather(draw: _Draw, arrival: float) -> None:
    _storm(draw, draw.random.uniform(0, arrival), None)


def _storm(draw: _Draw, start: float, lasting: float | None) -> float:
    """As steep as the end of 50 to 4 ohm·kft in five minutes, and below 4, as many ohms a second.
    Returns how long it takes to come."""
    wet = draw.spread(draw.wettest, 100) if draw.random.random() < 0.3 else draw.wettest
    steepest = abs(draw.ballast - wet) / max(0 if draw.edition == 1 else 4, min(draw.ballast, wet))
    ramp = max(60, steepest / (46 / 4) * 300) * draw.random.choice([1, draw.spread(1, 4)])
    side = draw.random.choice([{}, {}, {"west_of": "0 ft"}, {"east_of": "0 ft"}])
    until = {"until": start + ramp + lasting} if lasting else {}
    draw.fault("ballast", start, ballast=wet, ramp=ramp, **side, **until)
    return ramp


def _hum_step(draw: _Draw, arrival: float) -> None:
    draw.fault("hum", draw.random.uniform(0, arrival), volts=draw.random.uniform(0, 0.7))


def _mains_wander(draw: _Draw, _: float) -> None:
    draw.fault(
        "mains-wander", 0, frequency=draw.random.uniform(0.01, 0.05), period=draw.spread(20, 300)
    )


def _power_cut(draw: _Draw, arrival: float) -> None:
    start = draw.random.uniform(1, arrival + 10)
    draw.fault("power-cut", start, until=start + draw.spread(0.3, 20))


def _rail_fault(draw: _Draw, arrival: float, kind: str, **more: object) -> None:
    place = draw.near * draw.random.uniform(0.1, 0.9) + _ISLAND_FT / 2
    position = f"{-draw.heading * place:.0f} ft"
    draw.fault(kind, draw.random.uniform(0, arrival), position=position, **more)


def _broken_rail(draw: _Draw, arrival: float) -> None:
    _rail_fault(draw, arrival, "broken-rail")


def _bad_bond(draw: _Draw, arrival: float) -> None:
    _rail_fault(
        draw,
        arrival,
        "bad-bond",
        resistance=draw.spread(0.01, 3),
        ramp=draw.random.choice([0, 20.0]),
    )


def _false_shunt(draw: _Draw, arrival: float) -> None:
    _rail_fault(draw, arrival, "false-shunt", resistance=draw.spread(0.02, 0.3))


def _bad_termination(draw: _Draw, arrival: float) -> None:
    ohms, ramp = draw.spread(0.1, 10), draw.random.choice([0, 20.0])
    draw.fault("termination", draw.random.uniform(0, arrival), resistance=ohms, ramp=ramp)


_MOVES = {
    _steady: 10,
    _slowing: 3,
    _accelerating: 3,
    _stopping: 3,
    _following: 1,
    _opposing: 1,
    _leaving: 2,
}
_TROUBLES: dict[Callable[[_Draw, float], None] | None, int] = {
    None: 8,
    _loss_of_shunt: 6,
    _weather: 3,
    _hum_step: 2,
    _mains_wander: 1,
    _power_cut: 1,
    _broken_rail: 1,
    _bad_bond: 1,
    _bad_termination: 1,
    _false_shunt: 1,
    _chatter_from_the_start: 1,
    _chatter_leaving: 1,
}
_SINCE_EDITION: dict[object, int] = dict.fromkeys(
    (_opposing, _leaving, _false_shunt, _chatter_from_the_start, _chatter_leaving), 2
)
# What a train does unseen, nothing can predict. And a false shunt that appears under one train
# reads as that train stopping, so it hides the next.
_ONLY_WITH = {
    _loss_of_shunt: (_steady, _slowing),
    _chatter_from_the_start: (_steady,),
    _chatter_leaving: (_steady,),
    _false_shunt: (_steady, _slowing, _accelerating, _stopping, _leaving),
}


def _choose(draw: _Draw, weights: dict[_Step, int]) -> _Step:
    steps = [step for step in weights if _SINCE_EDITION.get(step, 1) <= draw.edition]
    return draw.random.choices(steps, [weights[step] for step in steps])[0]


def random_move(seed: int, number: int, edition: int = EDITION) -> tuple[str, Document]:
    """What kind of move it is, and its scenario."""
    draw = _Draw(seed, number, edition)
    move, trouble = _choose(draw, _MOVES), _choose(draw, _TROUBLES)
    arrival = move(draw)
    if trouble in _ONLY_WITH and move not in _ONLY_WITH[trouble]:
        trouble = None
    if trouble:
        trouble(draw, arrival)
    words = [step.__name__.strip("_").replace("_", " ") for step in (move, trouble) if step]
    return ", ".join(words), draw.document(number, draw.least_s)


def quiet_hours(seed: int, number: int, edition: int = EDITION) -> tuple[str, Document]:
    """Storms that come and go, steps in the hum and wandering mains, with no train."""
    draw = _Draw(seed, -1 - number, edition)
    duration, start = QUIET_HOURS * 3600, 60.0
    while start < duration:
        lasting = draw.spread(30, 1200)
        start += 2 * _storm(draw, start, lasting) + lasting + draw.spread(30, 600)
    for start in sorted(draw.random.uniform(0, duration) for _ in range(12)):
        draw.fault("hum", start, volts=draw.random.uniform(0, 0.7))
    _mains_wander(draw, 0)
    return "no train", draw.document(number, duration)
