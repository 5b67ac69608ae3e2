"""Changes to the settings wait here until they are checked as a whole, and applied at once."""

from . import shelf
from .declared import DECLARED, find
from .setting import Number
from .settings import Settings
from .words import CommandError, first_word

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from .commands import Answer
    from .controller import Controller

_MOST_PROBLEMS = 3
_MOST_LOGGED = 8


class Staging:
    def __init__(self, controller: "Controller") -> None:
        self._controller = controller
        self.values: dict[str, object] = {}
        self._notices: list[str] = []

    def show(self, name: str) -> "Answer":
        saved = self._controller.settings
        for setting in [find(name)] if name else DECLARED:
            used = getattr(saved, setting.name)
            staged = self.values.get(setting.name, used)
            line = "%s = %s" % (setting.name, setting.show(used))
            if isinstance(setting, Number) and setting.unit:
                line += " " + setting.unit
            yield line if staged == used else "%s\t(staged: %s)" % (line, setting.show(staged))

    def stage(self, text: str) -> None:
        """`NAME VALUE` or `NAME = VALUE`. Quotes round a value let it be empty."""
        name = first_word(text.split("=")[0])[0]
        value = text[len(name) :].strip()
        value = value[1:].strip() if value[:1] == "=" else value
        if not name:
            raise CommandError("say which setting, and its value")
        setting = find(name)
        if not value:
            raise CommandError("give %s a value: %s" % (name, setting.allowed()))
        quoted = len(value) > 1 and value[0] == value[-1] == '"'
        self.values[setting.name] = setting.parse(value[1:-1] if quoted else value)

    def stage_defaults(self) -> None:
        self.values = {setting.name: setting.default for setting in DECLARED}

    def changed(self) -> "list[str]":
        used = self._controller.settings
        return sorted([name for name in self.values if self.values[name] != getattr(used, name)])

    def checked(self) -> "Generator[None, None, Settings]":
        """The settings in use with the staged ones over them, if they are sound together."""
        controller, saved, settings = self._controller, self._controller.settings, Settings()
        for setting in DECLARED:
            name = setting.name
            value = self.values.get(name, getattr(saved, name))
            if value != setting.default:  # the class holds the defaults
                setattr(settings, name, value)
        yield None
        yield from shelf.fetch(shelf.CHECKS, controller.board)
        from . import checks

        problems = checks.problems(settings) + controller.board.problems(settings)
        self._notices = checks.skipped(settings)
        del checks
        shelf.put_away(shelf.CHECKS + " axles system_checks")
        if problems:
            more = len(problems) - _MOST_PROBLEMS
            problems[_MOST_PROBLEMS:] = ["There are %d more." % more] if more > 0 else []
            raise CommandError(" ".join(problems))
        yield None
        return settings

    def save(self) -> "Answer":
        controller, before = self._controller, self._controller.settings
        if not controller.configured and not self.values:
            raise CommandError("the unit has no settings: 'set' them, or stage the 'defaults'")
        changed = self.changed()
        settings = yield from self.checked()
        same_track = settings.same_track_circuit(before)
        yield from controller.commit(settings, controller.calibration if same_track else None)
        self.values = {}
        changes = ["%s from %s to %s" % (n, before.text(n), settings.text(n)) for n in changed]
        for change in changes[:_MOST_LOGGED]:
            controller.history.event("changed " + change)
        controller.history.event("settings saved, check number " + controller.check_number)
        for change in changes:
            yield "changed " + change
        for notice in self._notices:
            yield "note: " + notice
        yield "saved; the check number is " + controller.check_number
        if not controller.needs_reboot and not controller.commissioned():
            yield "the unit warns until it is calibrated"
