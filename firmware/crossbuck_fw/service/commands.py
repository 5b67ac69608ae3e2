"""What each console command does."""

from .. import VERSION, faults
from ..frame import frames
from ..logic.out_of_service import LONGEST_HOURS
from ..unit import Unit
from ..wiring import MAINTENANCE
from . import shelf
from .meanings import meaning
from .report import report
from .status import status_lines
from .words import CommandError, first_word, whole

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from .commissioning import Commissioning
    from .controller import Controller
    from .staging import Staging

    Answer = Generator[str | None, None, None]

# The words, what follows them, and what the command does. docs/console.md is made from this.
HELP = (
    ("help", "[SETTING]", "these commands, or what a setting means"),
    ("status", "", "the warning, EZ, the train, faults, and the unit's health"),
    ("get", "[SETTING]", "settings; a staged value shows beside the one in use"),
    ("set", "SETTING VALUE", "stages a change"),
    ("defaults", "", "stages every setting's default"),
    ("discard", "", "forgets the staged changes"),
    ("save", "", "checks the staged settings as a whole, stores them and restarts on them"),
    ("calibrate", "[STEP [SECONDS]]", "guides calibration: clear, end, half, island, save"),
    ("history", "[events] [COUNT]", "train moves or events: all, or the last so many"),
    ("faults", "[clear]", "each present fault; clear ends the alarms that latch"),
    ("clock", "[SECONDS]", "shows or sets the time, in seconds since 1970 UTC"),
    ("out of service", "NAME HOURS", "for 1 to 23 hours, only the island warns"),
    ("in service", "", "ends that"),
    ("axles reset", "[W I E]", "declares the sections empty, or the axles in each"),
    ("watch", "[FRAMES]", "sends a checked report line every so many frames; 0 stops"),
    ("rig", "CALIBRATION|off", "runs the staged settings on measurements fed by the host"),
    ("selftest", "", "measures the test network through the analogue path"),
    ("version", "", "the release and the board"),
    ("update", "", "reboots to MicroPython's prompt, for flashing"),
    ("reboot", "", "restarts the unit, which warns until it has proved the track clear"),
)


NEEDS_REBOOT = "that needs more memory, so the unit warns until you 'reboot' or cycle its power"
_RESTARTING = ("save", "calibrate", "rig", "selftest")
_MEASURE_S = 5
_MOST_RECENT = 100


class Commands:
    def __init__(self, controller: "Controller") -> None:
        self._controller = controller
        self._staging: Staging | None = None
        self._loaded: Commissioning | None = None

    def run(self, line: str) -> "Answer":
        first = first_word(line)[0]
        for words, takes, _ in HELP:
            if not words.startswith(first):
                continue
            count = len(words.split())
            parts = line.split(None, count)
            if " ".join(parts[:count]).lower() == words:
                rest = "".join(parts[count:]).strip()
                if rest and not takes:
                    raise CommandError("'%s' takes nothing after it" % words)
                yield from getattr(self, "do_" + words.replace(" ", "_"))(rest) or ()
                if self._controller.needs_reboot and words in _RESTARTING:
                    yield NEEDS_REBOOT
                return
        raise CommandError("unknown command; 'help' lists them")

    def unfinished(self) -> bool:
        """Is there anything here that a later command will want?"""
        return bool(
            (self._staging and self._staging.values) or (self._loaded and self._loaded.under_way())
        )

    def _settings(self) -> "Generator[None, None, Staging]":
        yield from shelf.fetch(shelf.SETTINGS, self._controller.board)
        from . import staging

        self._staging = self._staging or staging.Staging(self._controller)
        return self._staging

    def _commissioning(self) -> "Generator[None, None, Commissioning]":
        yield from shelf.fetch(shelf.SETTINGS + " commissioning", self._controller.board)
        from . import commissioning

        self._loaded = self._loaded or commissioning.Commissioning(self._controller)
        return self._loaded

    def _needs_maintenance(self, always: bool = False) -> None:
        controller = self._controller
        if (always or controller.commissioned()) and not controller.physical_inputs & MAINTENANCE:
            raise CommandError("that needs the maintenance input: close it, and try again")

    def _may_change_the_unit(self) -> None:
        self._needs_maintenance()
        if self._controller.rig:
            raise CommandError("the unit is in rig mode: end that with 'rig off' or 'reboot'")

    def do_help(self, name: str) -> "Answer":
        commands = [each for each in HELP if not name or each[0] == name.lower()]
        for words, takes, does in commands:
            yield "%-28s%s" % (words + " " + takes, does)
        if not commands:
            yield from self._settings()
            from .declared import find

            setting = find(name)
            yield "%s: %s" % (setting.name, meaning("setting", setting.name, setting.about))
            yield "%s; the default is %s" % (setting.allowed(), setting.show(setting.default))

    def do_status(self, _: str) -> "Answer":
        staged = len(self._staging.changed()) if self._staging else 0
        yield from status_lines(self._controller, staged)

    def do_get(self, name: str) -> "Answer":
        staging = yield from self._settings()
        yield from staging.show(name)

    def do_set(self, rest: str) -> "Answer":
        staging = yield from self._settings()
        staging.stage(rest)

    def do_defaults(self, _: str) -> "Answer":
        staging = yield from self._settings()
        staging.stage_defaults()

    def do_discard(self, _: str) -> None:
        self._staging = None

    def do_save(self, _: str) -> "Answer":
        self._may_change_the_unit()
        staging = yield from self._settings()
        yield from staging.save()

    def do_calibrate(self, rest: str) -> "Answer":
        step, rest = first_word(rest)
        commissioning = yield from self._commissioning()
        if not step:
            yield from commissioning.guide()
            return
        self._may_change_the_unit()
        try:
            seconds = float(rest) if rest else _MEASURE_S
        except ValueError:
            seconds = 0
        if not 2 <= seconds <= 3600:
            raise CommandError("the time to measure for must be from 2 to 3600 seconds")
        yield from commissioning.step(step, frames(seconds))

    def do_history(self, rest: str) -> "Answer":
        kind, count = first_word(rest)
        if kind not in ("trains", "events"):
            kind, count = "trains", rest
        last = (
            whole(count, "the count, after 'trains' or 'events',", 1, _MOST_RECENT) if count else 0
        )
        return self._controller.history.lines(kind == "trains", last)

    def do_faults(self, rest: str) -> "Answer":
        controller = self._controller
        if rest.lower() == "clear":
            self._needs_maintenance(always=True)
            yield from self._end_alarms()
        elif rest:
            raise CommandError("say 'faults' or 'faults clear'")
        present = faults.names(controller.unit.faults)
        for name, declared in faults.DECLARED:
            if name in present:
                yield "%s: %s" % (name, meaning("fault", name, declared))
        if not present:
            yield "none"

    def do_clock(self, seconds: str) -> "Answer":
        history = self._controller.history
        if seconds:
            history.set_clock(whole(seconds, "the time", 1_000_000_000, 9_999_999_999))
        yield history.clock.text() or "not set"

    def do_out_of_service(self, rest: str) -> "Answer":
        self._needs_maintenance(always=True)
        unit, name = self._controller.unit, self._controller.name
        words = rest.lower().split()
        if not words[1:] or words[:-1] != name.lower().split():
            raise CommandError("name the track, and the hours: 'out of service %s 2'" % name)
        hours = whole(words[-1], "the hours", 1, LONGEST_HOURS)
        if not isinstance(unit, Unit):
            raise CommandError("the unit is not in service")
        unit.out_of_service.begin(hours)
        self._controller.history.event("%s taken out of service for %d h" % (name, hours))
        yield "%s is OUT OF SERVICE for %d h, or until the maintenance input opens" % (name, hours)

    def do_in_service(self, _: str) -> None:
        if isinstance(self._controller.unit, Unit):
            self._controller.unit.out_of_service.begin(0)

    def do_axles_reset(self, rest: str) -> "Answer":
        from .axles import reset

        self._needs_maintenance(always=True)
        yield reset(self._controller, rest)

    def do_watch(self, every: str) -> "Answer":
        self._controller.watch_every = whole(every or "10", "the frames", 0, 600)
        yield " ".join([str(value) for value in report(self._controller)])

    def do_rig(self, rest: str) -> "Answer":
        if rest.lower() == "off":
            yield from self._settings()
            self._controller.leave_rig()
            return
        self._needs_maintenance(always=True)
        from .rig import read_calibration

        calibration = read_calibration(rest)
        staging = yield from self._settings()
        settings = yield from staging.checked()
        self._staging = None  # or a later 'save' would take the scenario's for the site's
        self._controller.enter_rig(settings, calibration)

    def do_selftest(self, _: str) -> "Answer":
        self._may_change_the_unit()
        commissioning = yield from self._commissioning()
        yield from commissioning.selftest()

    def do_version(self, _: str) -> "Answer":
        yield "crossbuck %s on %s" % (VERSION, self._controller.board.name)

    def do_update(self, _: str) -> "Answer":
        self._needs_maintenance()
        return self._controller.reboot(for_update=True)

    def do_reboot(self, _: str) -> "Answer":
        # This ends latched alarms and forgets vanished trains, so a cable alone must not be enough.
        controller = self._controller
        if controller.unit.faults and not (controller.rig or controller.needs_reboot):
            self._needs_maintenance()
            if controller.physical_inputs & MAINTENANCE:  # a unit with no calibration needs none
                yield from self._end_alarms()
        yield from controller.reboot(for_update=False)

    def _end_alarms(self) -> "Answer":
        unit = self._controller.unit
        if isinstance(unit, Unit):
            unit.caution.faults = 0
        elif not self._controller.rig:  # they are waiting for a unit that can run
            self._controller.witness.keep_alarms(0)
        yield None  # for a frame to show what is left
