"""A crossing's axle counters: they warn for a train that the predictor misses, and see it off."""

from .counting import Counting
from .faults import AXLE_EVALUATOR, AXLES_DISTURBED, ERRATIC_SHUNTING, SHORT_WARNING
from .frame import frames
from .link import counts
from .logic.caution import LEAST_WARNING_S
from .logic.counted import CountedApproach, CountedDue, Position
from .logic.prediction import RESPONSE_S
from .permit import Permit
from .tracking.evaluator import INBOUND, ISLAND, LEAVING, VERDICT_SIZE
from .tracking.scale import FOOT
from .tracking.sections import FREE, OCCUPIED
from .viper import zeros
from .wiring import ROAD_CLEAR

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from .logic.vote import Vote
    from .service.settings import Downstream, Settings
    from .unit import Unit

_ISLAND_PICKUP_FRAMES = frames(1)
_TURNED_FRAMES = frames(3)  # a shunt that comes and goes can look like motion for less than this


class AxleCounters(Counting):
    UNSEALED = Counting.UNSEALED + ("_unseen_before", "_dissenting_before")

    def __init__(self, settings: "Settings", unit: "Unit") -> None:
        super().__init__(settings, unit.board, unit.link)
        self._unit, self._address = unit, settings.address
        unit.chain.require(self.counted)
        self._pickup_s = settings.pickup_delay
        self._votes = [zeros("H", VERDICT_SIZE) for _ in self.head.peers]
        self._vote: Vote | None = None
        if self._votes:
            from .logic import vote

            self._vote = vote.Vote([self.evaluator.verdict] + self._votes)
            self.verdict = self._vote.verdict
        self._sides = [self._approach(settings, -1), self._approach(settings, 1)]
        self._approaches = [approach for approach in self._sides if approach]
        self._dues: list[CountedDue] = []

        self.island_clear = Permit()
        self._island_waiting = 0
        # Every axle has passed the road. This stands in for a predictor that lost the train.
        self.seen_off = Permit()
        self._settle_frames = frames(settings.pickup_delay + RESPONSE_S)
        self._settling = self._closing_frames = 0
        self._missed = False
        self._enough = self._warned = frames(LEAST_WARNING_S)
        self._unseen = self._unseen_before = self._dissenting_before = 0

    def clear_for(self, seconds: float) -> Permit:
        """Granted while no train that only the counters know of is that near this road."""
        return self._add_due(self._approaches, seconds, 0)

    def clear_for_dax(self, dax: "Downstream") -> Permit:
        upstream = self._sides[0 if dax.offset > 0 else 1]
        return self._add_due([upstream] if upstream else [], dax.warning_time, abs(dax.offset))

    def update(self, token: int) -> None:
        unit, verdict = self._unit, self.verdict
        tracker = unit.tracker
        sound = unit.meter.believed.granted and tracker.following.granted and not tracker.faults
        vacant = sound and tracker.vacant and unit.island.clear.granted
        self.head.update(token)
        self.head.message[0] = counts.COUNTS | (counts.VACANT if vacant else 0)
        self.evaluate(vacant)
        if self._vote:
            for k in range(2):
                counts.get_verdict(self.head.peers[k].heard, self._votes[k])
            self._vote.update()
        self.judge()
        if self._vote and self._vote.dissenting:
            self.faults |= AXLE_EVALUATOR

        in_sight = sound and tracker.in_sight()
        on_the_road = verdict[ISLAND] != FREE
        for side in range(2):
            approach = self._sides[side]
            if approach:
                approach.update(verdict[INBOUND + side], verdict[LEAVING + side], tracker, in_sight)
                on_the_road = on_the_road or approach.on_the_road()
        self._watch_island(on_the_road, token)
        counting = not self.faults & AXLES_DISTURBED
        for due in self._dues:
            due.update(counting, unit.caution.faults != 0, token)
        self._see_off(counting, sound and not tracker.vacant, in_sight and tracker.closing, token)

    def tell(self, reached: int) -> None:
        self.head.tell(reached)
        self._warned = 0 if reached & ROAD_CLEAR else min(self._warned + 1, self._enough)

    def _watch_island(self, on_the_road: bool, token: int) -> None:
        if on_the_road:
            arriving = not self._island_waiting and self.verdict[ISLAND] == OCCUPIED
            if arriving and not self._unit.island.shunted:
                self._unseen ^= 1
                if self._warned < self._enough and len(self._approaches) == 2:
                    self._unit.caution.faults |= SHORT_WARNING
            self._island_waiting = _ISLAND_PICKUP_FRAMES
        elif self._island_waiting:
            self._island_waiting -= 1
        self.island_clear.decide(token, not self._island_waiting)

    def _see_off(self, counting: bool, shunting: bool, closing: bool, token: int) -> None:
        """A train that shunts well all the way is left to the predictor, and to its rules."""
        unit, verdict = self._unit, self.verdict
        for approach in self._approaches:
            if closing and approach.stopping_frames:
                shunting = closing = False
        self._closing_frames = min(self._closing_frames + 1, _TURNED_FRAMES) * closing
        if not counting:
            self._settling = 0
        elif self._island_waiting or (self._settling and verdict[LEAVING] + verdict[LEAVING + 1]):
            self._settling = self._settle_frames
        elif self._settling:
            self._settling -= 1
        self._missed = (
            self._settling > 0 and not self._island_waiting and (self._missed or not shunting)
        )
        coming = verdict[INBOUND] or verdict[INBOUND + 1] or self._closing_frames == _TURNED_FRAMES
        seen_off = self._missed and not coming
        if seen_off:
            unit.tracker.forget()
            unit.caution.faults &= ~ERRATIC_SHUNTING
        self.seen_off.decide(token, seen_off)

    def status(self) -> "list[tuple[str, str]]":
        vote = [("axle vote", self._dissent(self._vote))] if self._vote else []
        return super().status() + vote

    def events(self) -> "Sequence[str]":
        found = super().events()
        if self._unseen != self._unseen_before:
            self._unseen_before = self._unseen
            if not self._unit.island.shunted:
                found = list(found) + ["a train reached the island without shunting it"]
        if self._vote and self._vote.dissenting != self._dissenting_before:
            self._dissenting_before = self._vote.dissenting
            found = list(found) + ["axle vote: " + self._dissent(self._vote)]
        return found

    def _dissent(self, vote: "Vote") -> str:
        voters = [self._address] + [peer.address for peer in self.head.peers]
        out = [str(voters[k]) for k in range(3) if vote.dissenting >> k & 1]
        return "evaluator %s is wrong or silent" % " and ".join(out) if out else "all three agree"

    def _add_due(self, approaches: "list[CountedApproach]", seconds: float, beyond: int) -> Permit:
        self._dues.append(CountedDue(self._pickup_s, approaches, seconds, beyond))
        return self._dues[-1].clear

    def _approach(self, settings: "Settings", side: int) -> "CountedApproach | None":
        points = self.evaluator.points
        inner = settings.axle_island_west if side < 0 else settings.axle_island_east
        positions = [
            Position([points[place] for place in places], feet)
            for places, feet, _ in [(inner, 0, False)] + settings.axle_entries(side)
        ]
        gain = round(settings.axle_acceleration * FOOT)
        return CountedApproach(positions[0], positions[1:], gain) if positions[1:] else None
