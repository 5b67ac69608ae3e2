"""Follows the ballast, with no recalibration.

Wetter ballast moves W towards more resistance; a train moves it towards less reactance. The two are
nearly at right angles, so resistance that no train explains is taken as weather, and moves the line
model along its ladder. Distance is never learned, so a standing or creeping train stays a train.
Nor is a bad bond learned far: the island tone must bear the ballast out.
"""

import math

from ..fixed import ONE, div, from_float, mul
from ..viper import const
from .line import RUNG
from .locator import USUAL_SHUNT
from .scale import FOOT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..fixed import Phasor
    from ..service.settings import Settings
    from .ladder import Ladder
    from .locator import Locator

_QUIET_OHMS = USUAL_SHUNT + ONE // 100  # a train's entry alone can change the resistance by this
_SLOWEST = RUNG // 128  # a frame: 1 % of ballast a second
_FASTEST = RUNG // 8
# The share by which the island tone's leakage must change, for each step of a rung. Even rain gives
# 7 % a rung, or more.
_LEAST_LEAK = ONE // 18 // RUNG
_FORGET_FRAMES = const(256)  # a change of leakage that the carrier had no use for
_CHANGING_FRAMES = const(100)
_TRIM_FRAMES = const(600)  # the time constant inside _QUIET_OHMS, on a vacant track


class Weather:
    def __init__(self, settings: "Settings", ladder: "Ladder", locators: "list[Locator]") -> None:
        """The first locator is for the longer approach, where weather shows most."""
        shorter, longer = sorted((settings.approach_west, settings.approach_east))
        self._shorter, sides = shorter * FOOT, 1 + shorter / longer
        reactance = 2 * math.pi * settings.island_frequency * settings.rail_inductance / 1000
        self._one_sided_rain = from_float(0.3 * sides / reactance)
        self._even_rain = from_float(0.6 * sides * sides / reactance)
        self._locators = locators
        self._wettest = ladder.wettest
        self._ballasts = [round(10 * ballast) for ballast in ladder.ballasts + ladder.ballasts[-1:]]
        self.place = ladder.calibrated
        self._slew = _FASTEST  # at boot the weather may be anything
        self._booting = True  # until the track first reads vacant
        self._trim = self._changing = 0
        self._siemens = self._mean_siemens = 0  # the island tone's leakage
        self._held_extra = self._held_siemens = 0
        self._allowance = self._drift = 0
        self.too_wet = False

    def ballast(self) -> int:
        """EX, in tenths of an ohm·kft."""
        rung, share = self.place // RUNG, self.place % RUNG
        return (
            self._ballasts[rung] + (self._ballasts[rung + 1] - self._ballasts[rung]) * share // RUNG
        )

    def follow(
        self,
        island: "Phasor",
        vacant: bool,
        moving: bool,
        settled: bool,
        standing: bool = False,
        leaving: bool = False,
    ) -> None:
        """Call on each frame whose reading is undisturbed. A `standing` train may be creeping."""
        locator = self._locators[0]
        fallen, extra = locator.clear.im - locator.w.im, _unexplained(locator)
        size = island.magnitude()
        self._siemens = div(div(island.re, size), size)
        mean = self._mean_siemens or self._siemens
        self._mean_siemens = mean + (self._siemens - mean) // 8
        vacant = vacant and settled and not moving
        self._booting &= not vacant
        if vacant:
            self._held_extra = 0
            self._held_siemens += (mean - self._held_siemens) // _FORGET_FRAMES
        elif not standing:
            self._held_extra, self._held_siemens = extra, mean
        if (vacant or standing) and self._follow_closely(extra):
            if vacant:
                self._follow_the_end()
            return

        nearing = moving and not leaving
        if self._is_hidden(fallen, vacant, nearing):
            self._move(0, 0, False)  # so that its drift dies away
            return
        excess = self._excess(extra, max(0, fallen), vacant)
        per_rung = max(locator.line.wetting, ONE // 200)
        move = self._slewed(div(excess, per_rung) // (2 * ONE // RUNG))
        if vacant:
            self._trim += div(extra - excess, per_rung) // (ONE // RUNG)
            trimmed = self._trim // _TRIM_FRAMES
            self._trim -= trimmed * _TRIM_FRAMES
            move += trimmed
        # A bond's share of the reading grows as a train nears. It also moves the end outward.
        suspect = fallen > 0 and (nearing or locator.end > locator.approach * 33 // 32)
        if move > 0 and not self._may_be_rain(suspect):
            move = 0
        if move:
            self._held_extra = extra - excess
        self._move(move, per_rung, vacant or excess > 0)
        if settled and not moving and fallen < locator.clear.im // 6:
            self._follow_the_end()

    def _is_hidden(self, fallen: int, vacant: bool, nearing: bool) -> bool:
        """Does a train leave too little of the ballast in the reading?"""
        clear = self._locators[0].clear.im
        if fallen > clear * 9 // 10:
            return True
        if vacant or not self._short_side_has_it():
            return False
        # Rain that fell while the unit was off, or behind a train, looks like a train on the shorter
        # side, but for the island tone.
        likely = (self._booting or not nearing) and fallen < clear * 3 // 4
        return not (likely and self._may_be_rain(True))

    def _follow_closely(self, extra: int) -> bool:
        """To the carrier, rain is much like a nearer train with a poorer shunt. So while nothing is
        moving, the resistance is held to what it was, as far as the island tone's leakage changes too."""
        locator = self._locators[0]
        out = max(0, min(ONE, div(locator.w.im, locator.clear.im)))
        per_rung = max(mul(mul(locator.line.wetting, out), out), ONE // 400)
        move = div(extra - self._held_extra, per_rung) // (2 * ONE // RUNG)
        leaked = self._mean_siemens - self._held_siemens
        borne_out = (leaked if move > 0 else -leaked) > self._held_siemens // 128  # above its noise
        if out < ONE // 8 or not move or not borne_out:
            return False
        move = self._slewed(move)
        self._held_siemens += mul(self._held_siemens, move * _LEAST_LEAK)
        self._move(move, per_rung, move > 0)
        return True

    def _move(self, move: int, per_rung: int, wetter: bool) -> None:
        place = max(0, min(self._wettest, self.place + move))
        if place == self._wettest and wetter:
            self.too_wet = True
        elif place < self._wettest - RUNG // 2:
            self.too_wet = False

        moved_ohms = abs(place - self.place) * (per_rung >> 6) // (RUNG >> 6)
        self._allowance = self._allowance * 63 // 64 + moved_ohms
        self._drift = self._drift * 7 // 8 + moved_ohms // 8
        for each in self._locators:
            each.drift = self._drift
            if place != self.place:
                each.line.select(place)
        self.place = place

    def _may_be_rain(self, suspect: bool) -> bool:
        """Does the island tone leak as it would through the ballast that the carrier has found?

        A bond adds resistance to the carrier as rain does, but it adds no leakage. One side's
        conductance is kft / (3·ballast) if it is short, and the root of 1 / (2·ωL·ballast) if it is
        long. Any reading must show nearly what rain on one side would give, which is the least.
        One that is `suspect` must show more than even rain.
        """
        siemens = self._siemens
        leak = mul(siemens, self.ballast() * (ONE // 10))
        if mul(leak, siemens) > (self._even_rain if suspect else self._one_sided_rain):
            return True
        span = self._locators[0].distance + self._shorter
        return not suspect and leak > span * (ONE // 4000 // FOOT)

    def _excess(self, extra: int, fallen: int, vacant: bool) -> int:
        """The part of `extra` that no train could account for."""
        locator = self._locators[0]
        # The rails' resistance is known best at the two ends of the approach.
        between = max(0, min(fallen, locator.w.im))
        quiet = _QUIET_OHMS + between // 25 + mul(between, locator.doubt_ratio)
        termination = locator.clear.re - mul(locator.clear.im, locator.resistance_ratio)
        drier = quiet + max(0, min(fallen, termination))
        wetter = quiet + locator.poorest - USUAL_SHUNT
        if self._changing and vacant:  # weather is already proved, so it is followed closely
            drier = wetter = _QUIET_OHMS // 8
        excess = extra - max(-drier, min(wetter, extra))
        self._changing = _CHANGING_FRAMES if excess else max(0, self._changing - 1)
        return excess

    def _slewed(self, move: int) -> int:
        """Weather builds up over many seconds. What does not is followed only slowly."""
        if abs(move) > self._slew:
            self._slew = min(_FASTEST, self._slew * 17 // 16)
        else:
            self._slew = max(_SLOWEST, self._slew * 63 // 64)
        # Drying is at its steepest as it begins, so it is given a head start: a long one, if the
        # island tone shows it.
        drying = self._siemens < self._mean_siemens - self._mean_siemens // 64
        return max(-min(_FASTEST, (16 if drying else 3) * self._slew), min(self._slew, move))

    def _follow_the_end(self) -> None:
        """Uneven ballast makes the termination seem to move, but never by more than weather has."""
        spent = 0
        for locator in self._locators:
            clear, calibrated = locator.clear.im, locator.calibrated_reactance
            gap = (locator.w.im - clear) // 4
            homeward = max(min(calibrated - clear, 0), min(max(calibrated - clear, 0), gap // 16))
            # It comes home more slowly than any train, and goes on in more slowly than a fast one.
            homeward = max(homeward, -calibrated // 20000)
            inward = min(self._allowance, calibrated // 1000)
            moved = homeward or max(-inward, min(self._allowance, gap))
            spent = max(spent, abs(moved))
            if moved:
                locator.move_end(max(calibrated * 2 // 3, min(calibrated * 4 // 3, clear + moved)))
        self._allowance = max(0, self._allowance - spent)

    def _short_side_has_it(self) -> bool:
        """A train on the shorter approach leaves much unexplained on the longer."""
        shorter = self._locators[-1]
        return (
            len(self._locators) > 1
            and abs(_unexplained(shorter)) < shorter.clear.im - shorter.w.im + USUAL_SHUNT
        )


def _unexplained(locator: "Locator") -> int:
    """W's resistance, less what the rails out to its reactance and the termination account for."""
    return (
        locator.w.re
        - locator.clear.re
        + mul(locator.clear.im - locator.w.im, locator.resistance_ratio)
    )
