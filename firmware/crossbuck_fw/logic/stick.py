"""The Bi-DAX stick: the rules of EP 2 493 744, for all three of its forms.

Two units at the ends of a row of crossings each DAX the crossings between them. Neither can tell
which side a train is on, so the first to see one tells the other, whose stick then keeps it from
DAXing crossings that the train has already passed. A stick withholds a warning. So silence may
hold one but never sets one, every stick has a timer, and `suppresses` is narrower than `is_set`.
"""

from ..viper import const

# What is heard from the partner, and from a switch between the two.
SILENT = const(0)
QUIET = const(1)  # code A; or the input de-energised; or the switch normal
TRAIN = const(2)  # code C; or the input energised; or the switch reversed

# Which side of the island the second receiver puts the train on.
OUTER = const(-1)
INNER = const(1)


class Sight:
    """What the unit knows in one frame."""

    def __init__(self) -> None:
        self.ringing = False  # its own prediction or island is warning for a train
        self.island = False  # occupied
        self.within_stick_ez = False
        self.within_clear_ez = False
        self.moving = False
        self.side = 0
        self.partner = SILENT
        self.partner_sees_it_back = False  # the train that went in is moving away from the partner
        self.switch = SILENT


class Stick:
    def __init__(self, by_rail: bool, clear_frames: int, release_frames: int) -> None:
        self._by_rail = by_rail  # PSO codes, which a train between the units silences
        self._clear_frames, self._release_frames = clear_frames, release_frames

        self.own = False  # this unit's train has gone in, or it has taken over the partner's
        self.by_partner = False
        self.by_switch = False
        self.coming = False  # the train that the stick is for has yet to pass this unit's island
        self.clear_timer = 0  # frames left; 0 until a train has been inside the approach-clear EZ
        self.release_timer = 0
        self._outlived = False  # the partner's signal has stayed on past the release time
        self._island = False

        self.is_set = False
        self.suppresses = False
        self.output = False  # code C, or the Bi-DAX output energised
        self.clear_timer_runs = self.release_timer_runs = False

    def update(self, sight: Sight) -> None:
        self._hear_partner(sight)
        self._hear_switch(sight)
        self._watch_island(sight)
        self._run_timers(sight)

        # A live code from the switch proves the rails empty as far as it, so this train is outside.
        overridden = sight.ringing and sight.switch == TRAIN and not sight.island
        self.is_set = (self.own or self.by_partner or self.by_switch) and not overridden
        from_inside = self.coming or (self.own and sight.partner_sees_it_back)
        self.suppresses = sight.side == INNER or (
            self.is_set and from_inside and sight.side != OUTER
        )

        announces = sight.ringing and (sight.within_stick_ez or sight.island)
        if self._by_rail:
            self.output = announces and sight.partner != SILENT
        else:
            self.output = (
                self.own or (announces and not self.by_partner)
            ) and sight.switch != TRAIN

    def _hear_partner(self, sight: Sight) -> None:
        if sight.partner == TRAIN and not self.by_partner and not self._outlived:
            self.coming = not self.own
            self.by_partner = True
            self._start_timers()
        elif sight.partner == QUIET:
            # The partner has let go. If its train is the one now ringing here, take over.
            if self.by_partner and sight.ringing and self.coming and sight.side != OUTER:
                self.own = True
                self._start_timers()
            self.by_partner = self._outlived = False
            if self._by_rail and not sight.island:  # code A cannot get past a train
                self.own = False

    def _hear_switch(self, sight: Sight) -> None:
        if sight.switch == TRAIN:
            self.by_switch = True
            self.coming = self.coming or not sight.within_clear_ez
            self.coming = self.coming and not sight.ringing
            self.release_timer = self._release_frames
        elif sight.switch == QUIET and not sight.within_clear_ez and not self.clear_timer_runs:
            self.by_switch = False

    def _watch_island(self, sight: Sight) -> None:
        if sight.island:
            self.own = self.own or not self.by_partner
            self._start_timers()
        elif self._island:
            self.coming = False
        self._island = sight.island
        if sight.side == OUTER and not sight.island:  # it left that way, or this is another train
            self.own = False
        if not (self.own or self.by_partner or self.by_switch):
            self.coming = False

    def _start_timers(self) -> None:
        self.release_timer, self.clear_timer = self._release_frames, 0

    def _run_timers(self, sight: Sight) -> None:
        held = self.own or self.by_partner or self.by_switch
        occupied = sight.within_clear_ez or sight.island
        if not held:
            self.release_timer = self.clear_timer = 0
        elif occupied:
            self.clear_timer = self._clear_frames
        still = held and not sight.moving and not sight.island
        partner_holds = self.by_partner and sight.partner == TRAIN
        self.clear_timer_runs = still and not occupied and self.clear_timer > 0
        self.release_timer_runs = (
            still and sight.switch != TRAIN and not (partner_holds and occupied)
        )
        self.clear_timer -= self.clear_timer_runs
        self.release_timer -= self.release_timer_runs

        released = self.release_timer_runs and self.release_timer <= 0
        if released or (self.clear_timer_runs and not self.clear_timer):
            self.own = False
            self.by_switch = sight.switch == TRAIN
            self._outlived = released and partner_holds
            self.by_partner = partner_holds and not released
