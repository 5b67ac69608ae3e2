"""The Bi-DAX stick: the rules of EP 2 493 744, for all three of its forms.

Two units at the ends of a row of crossings each DAX the crossings between them. Neither can tell
which side a train is on, so the first to see one tells the other, whose stick then keeps it from
DAXing crossings that the train has already passed. A stick withholds a warning. So silence may
hold one but never sets one, every stick has a timer, and evidence.py must agree with it.
"""

from .sight import EMPTY, INNER, ON_ISLAND, OUTER, QUIET, SILENT, TRAIN, VOUCHES, Sight


class Stick:
    def __init__(self, by_rail: bool, clear_frames: int, release_frames: int) -> None:
        self._by_rail = by_rail  # PSO codes, which a train between the units silences
        self._clear_frames, self._release_frames = clear_frames, release_frames

        # The three things that can hold it.
        self.own = False  # this unit's train has gone in, or it has taken over the partner's
        self.by_partner = False
        self.by_switch = False
        self._from_inside = False  # the train that it holds for did not enter over this island
        self._island, self._switch = False, SILENT  # in the frame before
        self._outlived = False  # the partner's signal has stayed on past the release time
        self._clear_timer = 0  # frames left; 0 until a train has been inside the approach-clear EZ
        self._release_timer = 0

        self.is_set = False
        self.output = False  # code C, or the Bi-DAX output energised
        self.clear_timer_runs = self.release_timer_runs = False

    def update(self, sight: Sight) -> None:
        ringing = sight.ringing and not sight.standing
        self._hear_partner(sight, ringing)
        self._hear_switch(sight)
        self._watch_island(sight)
        self._run_timers(sight)

        # A live code from the switch proves the rails empty as far as it, so this train is outside.
        overridden = ringing and sight.switch == TRAIN and not sight.island
        self.is_set = self.is_held() and not overridden

        announces = ringing and (sight.within_stick_ez or sight.island)
        if self._by_rail:
            # Where the two are close, the far end also rings before the train is between them.
            first = self.output or sight.partner == QUIET
            self.output = announces and first and sight.partner != SILENT
        elif sight.switch == TRAIN:
            # That code sets the partner's stick itself. If it returns with no train moving away,
            # the train has taken the siding.
            still_on_the_line = self._switch == TRAIN or sight.receding or sight.island
            self.output = self.output and self.own and still_on_the_line
        else:
            self.output = self.own or (announces and not self.by_partner)
        self._island, self._switch = sight.island, sight.switch

    def is_held(self) -> bool:
        return self.own or self.by_partner or self.by_switch

    def _hear_partner(self, sight: Sight, ringing: bool) -> None:
        if sight.partner == TRAIN and not self.by_partner and not self._outlived:
            if not self.is_held():  # or a wire that comes and goes would renew a stick for ever
                self._start_timers()
            self.by_partner = True
        elif sight.partner == QUIET:
            if self.by_partner and ringing and not self.own:  # it has let go too soon: take over
                self.own = self._from_inside = True
                self._start_timers()
            self.by_partner = self._outlived = False
            if self._by_rail and not sight.island:  # code A cannot get past a train
                self.own = False

    def _hear_switch(self, sight: Sight) -> None:
        if sight.switch == TRAIN:
            self.by_switch = True
        elif sight.switch == QUIET and not sight.within_clear_ez and not self.clear_timer_runs:
            self.by_switch = False

    def _watch_island(self, sight: Sight) -> None:
        if sight.island:
            if sight.ringing and not self.own and (sight.switch == TRAIN or not self.by_partner):
                self.own = True
                self._from_inside = self.by_switch and sight.switch == SILENT
            self._start_timers()
        elif sight.side == OUTER or (self._island and self._from_inside and sight.side != INNER):
            self.own = False  # the train has left by the outer approach
        self._from_inside = self._from_inside and self.own

    def _start_timers(self) -> None:
        self._release_timer, self._clear_timer = self._release_frames, 0

    def _run_timers(self, sight: Sight) -> None:
        held = self.is_held()
        occupied = sight.within_clear_ez or sight.island
        if not held:
            self._release_timer = self._clear_timer = 0
        elif occupied:
            self._clear_timer = self._clear_frames
        still = held and not (sight.closing or sight.receding or sight.island)
        partner_holds = self.by_partner and sight.partner == TRAIN
        says = sight.partner_says
        partner_sees_it_move = says & ON_ISLAND or (says & VOUCHES and not says & EMPTY)
        renewed = (sight.switch == TRAIN and not self.own) or (
            partner_holds and partner_sees_it_move
        )
        if renewed:
            self._release_timer = self._release_frames
        self.clear_timer_runs = still and not occupied and self._clear_timer > 0
        self.release_timer_runs = still and not renewed
        self._clear_timer -= self.clear_timer_runs
        self._release_timer -= self.release_timer_runs

        released = self.release_timer_runs and self._release_timer <= 0
        if released or (self.clear_timer_runs and not self._clear_timer):
            self.own = False
            self.by_switch = sight.switch == TRAIN
            self._outlived = self._outlived or (released and partner_holds)
            self.by_partner = partner_holds and not released
