"""What each console command does."""

from .. import VERSION, faults
from ..frame import FRAMES_A_SECOND
from ..logic.out_of_service import LONGEST_HOURS
from ..sensing.calibration import Calibration
from ..unit import Unit
from ..wiring import MAINTENANCE
from . import checks
from .commissioning import Commissioning
from .history import TRAIN_FIELDS
from .report import report
from .setting import Number
from .settings import DECLARED, Settings, find
from .status import status_lines

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from .controller import Controller

    Answer = Iterator[str | None]

# The words, what follows them, and what the command does. docs/console.md is made from this.
HELP = (
    ("help", "[SETTING]", "these commands, or what a setting means"),
    ("status", "", "the warning, EZ, the train, faults, and the unit's health"),
    ("get", "[SETTING]", "settings; a staged value shows beside the one in use"),
    ("set", "SETTING VALUE", "stages a change"),
    ("defaults", "", "stages every setting's default"),
    ("discard", "", "forgets the staged changes"),
    ("save", "", "checks the staged settings as a whole, stores them and restarts on them"),
    (
        "calibrate",
        "[STEP [SECONDS]]",
        "guides calibration; the steps are clear, end, half, island, save",
    ),
    ("history", "[trains|events]", "past train moves, or events"),
    ("faults", "", "each present fault, and what it means"),
    ("clock", "[SECONDS]", "shows or sets the time, in seconds since 1970 UTC"),
    (
        "out of service",
        "NAME HOURS",
        "ignores the approaches for 1 to 23 hours; the island still warns",
    ),
    ("in service", "", "ends that"),
    ("watch", "[FRAMES]", "sends a checked report line every so many frames; 0 stops"),
    ("rig", "CALIBRATION|off", "runs the staged settings on measurements fed by the host"),
    ("selftest", "", "measures the test network through the analogue path"),
    ("version", "", "the release and the board"),
    ("update", "", "reboots to MicroPython's prompt, for flashing"),
    ("reboot", "", "restarts the unit, which warns until it has proved the track clear"),
)


class CommandError(Exception):
    """A command that cannot be carried out, and why."""


def _whole(text: str, what: str, least: int, most: int) -> int:
    if not text.isdigit() or len(text) > 10 or not least <= int(text) <= most:
        raise CommandError("%s must be a whole number from %d to %d" % (what, least, most))
    return int(text)


class Commands:
    def __init__(self, controller: "Controller") -> None:
        self._controller = controller
        self._staged = Settings(controller.settings.texts())
        self._commissioning = Commissioning(controller)

    def run(self, line: str) -> "Answer":
        for words, takes, _ in HELP:
            parts = line.split(None, len(words.split()))
            if " ".join(parts[: len(words.split())]).lower() == words:
                rest = "".join(parts[len(words.split()) :]).strip()
                if rest and not takes:
                    raise CommandError("'%s' takes nothing after it" % words)
                command: Callable[[str], Answer | None] = getattr(
                    self, "_" + words.replace(" ", "_")
                )
                yield from command(rest) or ()
                return
        raise CommandError("unknown command; 'help' lists them")

    def _needs_maintenance(self, always: bool = False) -> None:
        controller = self._controller
        if (always or controller.calibration) and not controller.physical_inputs & MAINTENANCE:
            raise CommandError("that needs the maintenance input: close it, and try again")

    def _help(self, name: str) -> "Answer":
        if name:
            setting = find(name)
            yield "%s: %s" % (setting.name, setting.about)
            yield "%s; the default is %s" % (setting.allowed(), setting.show(setting.default))
            return
        for words, takes, does in HELP:
            yield "%-28s%s" % (words + " " + takes, does)

    def _status(self, _: str) -> "Answer":
        yield from status_lines(self._controller)

    def _get(self, name: str) -> "Answer":
        for setting in [find(name)] if name else DECLARED:
            used, staged = (
                self._controller.settings.text(setting.name),
                self._staged.text(setting.name),
            )
            unit = " " + setting.unit if isinstance(setting, Number) and setting.unit else ""
            yield "%s = %s%s%s" % (
                setting.name,
                used,
                unit,
                "" if staged == used else "\t(staged: %s)" % staged,
            )

    def _set(self, rest: str) -> None:
        parts = rest.split(None, 1)
        if not parts:
            raise CommandError("say which setting, and its value")
        name, _, joined = parts[0].partition("=")
        value = (joined + " " + "".join(parts[1:])).strip()
        self._staged.set(name, value[1:].strip() if value[:1] == "=" and not joined else value)

    def _defaults(self, _: str) -> None:
        self._staged = Settings()

    def _discard(self, _: str) -> None:
        self._staged = Settings(self._controller.settings.texts())

    def _checked_staged(self) -> Settings:
        problems = checks.problems(self._staged) + self._controller.board.problems(self._staged)
        if problems:
            raise CommandError(" ".join(problems)[:600])
        return Settings(self._staged.texts())

    def _save(self, _: str) -> "Answer":
        self._needs_maintenance()
        controller, settings = self._controller, self._checked_staged()
        kept = controller.calibration if settings.same_track_circuit(controller.settings) else None
        yield from controller.commit(settings, kept)
        controller.history.event("settings saved, check number " + settings.check_number())
        for notice in checks.skipped(settings):
            yield "note: " + notice
        yield "saved; the check number is " + settings.check_number()
        if not kept:
            yield "the unit warns until it is calibrated: type 'calibrate'"

    def _calibrate(self, rest: str) -> "Answer":
        words = rest.lower().split()
        if words:
            self._needs_maintenance()
        try:
            seconds = float(words[1]) if words[1:] else 5
        except ValueError:
            seconds = 0
        if not 2 <= seconds <= 3600:
            raise CommandError("the time to measure for must be from 2 to 3600 seconds")
        yield from self._commissioning.step(
            words[0] if words else "", round(seconds * FRAMES_A_SECOND)
        )

    def _history(self, kind: str) -> "Answer":
        history, kind = self._controller.history, kind.lower() or "trains"
        if kind not in ("trains", "events"):
            raise CommandError("say 'history trains' or 'history events'")
        yield from history.flush()
        yield "clock uptime_s " + (" ".join(TRAIN_FIELDS) if kind == "trains" else "event")
        history.paused = True
        try:
            yield from (history.trains if kind == "trains" else history.events).records()
        finally:
            history.paused = False

    def _faults(self, _: str) -> "Answer":
        present = faults.names(self._controller.unit.faults)
        for name, meaning in faults.DECLARED:
            if name in present:
                yield "%s: %s" % (name, meaning)
        if not present:
            yield "none"

    def _clock(self, seconds: str) -> "Answer":
        history = self._controller.history
        if seconds:
            history.set_clock(_whole(seconds, "the time", 1_000_000_000, 9_999_999_999))
        yield str(history.clock() or "not set")

    def _out_of_service(self, rest: str) -> "Answer":
        self._needs_maintenance(always=True)
        unit, name = self._controller.unit, self._controller.settings.name
        named, _, hours = rest.rpartition(" ")
        if named.strip().lower() != name.lower():
            raise CommandError(
                "name the track: this unit's is '%s', so 'out of service %s HOURS'" % (name, name)
            )
        if not isinstance(unit, Unit):
            raise CommandError("the unit is not in service")
        unit.out_of_service.begin(_whole(hours, "the hours", 1, LONGEST_HOURS))
        yield "%s is OUT OF SERVICE for %s h, or until the maintenance input opens" % (name, hours)

    def _in_service(self, _: str) -> None:
        if isinstance(self._controller.unit, Unit):
            self._controller.unit.out_of_service.begin(0)

    def _watch(self, frames: str) -> "Answer":
        self._controller.watch_every = _whole(frames or "10", "the frames", 0, 600)
        yield " ".join([str(value) for value in report(self._controller)])

    def _rig(self, calibration: str) -> None:
        if calibration.lower() == "off":
            self._controller.leave_rig()
            self._discard("")
            return
        self._needs_maintenance(always=True)
        try:
            self._controller.enter_rig(self._checked_staged(), Calibration.from_text(calibration))
        except ValueError as error:
            raise CommandError(str(error)) from None

    def _selftest(self, _: str) -> "Answer":
        self._needs_maintenance()
        yield from self._commissioning.selftest()

    def _version(self, _: str) -> "Answer":
        yield "crossbuck %s on %s" % (VERSION, self._controller.board.name)

    def _update(self, _: str) -> "Answer":
        self._needs_maintenance()
        yield from self._controller.history.flush()
        self._controller.reboot_soon(for_update=True)

    def _reboot(self, _: str) -> "Answer":
        yield from self._controller.history.flush()
        self._controller.reboot_soon(for_update=False)
