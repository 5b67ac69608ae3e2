"""The main loop: one frame with the heap locked, then a bounded share of service."""

from ..faults import LATCHED, MEMORY, STORAGE, UNCALIBRATED, UNCONFIGURED
from ..unit import IdleUnit
from ..viper import micropython
from ..vital.seal import Seal
from . import shelf
from .console import Console
from .history import History
from .report import report
from .witness import Witness

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..frame import Board
    from ..sensing.calibration import Calibration
    from ..sensing.meter import Meter
    from ..unit import Unit
    from .commands import Answer
    from .rig import RigFeed
    from .settings import Settings

_REBOOT_FRAMES = 3  # time for the answer to reach the host


class Controller:
    unit: "Unit | IdleUnit"
    seal: Seal

    def __init__(self, board: "Board", boot_faults: int = 0) -> None:
        """`boot_faults` are what the checks at boot found; with any, no output ever gets a wave."""
        self.board = board
        self.history = History(board.folder)
        self.history.event("started after " + board.reset_cause)
        self._saved: dict[str, object] = {}
        self.calibration: Calibration | None = None
        self.rig: RigFeed | None = None
        self.frames = self.watch_every = self.physical_inputs = 0
        self.worst_us = self.worst_with_service_us = 0
        self.witness = Witness(self)
        self._boot_faults = boot_faults
        self._reboot_in = 0
        self._for_update = False
        self._unsaved = self._load()
        self.configured = not self._unsaved
        settings = self.settings
        self.check_number = settings.check_number() if self.configured else "none"
        shelf.put_away_all(board)  # so that the unit is built in the room that loading took
        self._start(settings, self.calibration, self._unsaved)
        shelf.put_away_all(board)
        self.console = Console(self)

    @property
    def settings(self) -> "Settings":
        """The unit's own, as saved."""
        return _settings_of(self._saved)

    @property
    def running(self) -> "Settings":
        """In rig mode, these are not the unit's own."""
        return _settings_of(self._running)

    def run(self) -> None:
        while True:
            self.tick()

    def tick(self) -> None:
        board = self.board
        board.wait()
        self.physical_inputs = board.frame.inputs
        if self.rig:
            self.rig.fill(board.frame)
        micropython.heap_lock()
        try:
            intact = self.seal.intact()
            if intact:
                self.unit.step()
                self.seal.close()
        finally:
            micropython.heap_unlock()
        if not intact:
            self._boot_faults |= MEMORY
            board.renew(0)  # at once: fetching the settings takes time
            self._restart(self.running, None, 0)
            return
        self.worst_us = max(self.worst_us, board.busy_us())
        self.frames += 1
        self._just_started = False

        self.witness.watch()
        self.history.tick()
        if self.watch_every and self.frames % self.watch_every == 0:
            self.console.report(report(self))
        if self.console.poll():
            self.seal.close()  # a command may have changed the unit, and rightly
        if not self._just_started:  # building a unit takes longer, but its outputs are down
            self.worst_with_service_us = max(self.worst_with_service_us, board.busy_us())
        if self._reboot_in:
            self._reboot_in -= 1
            if not self._reboot_in:
                board.reboot(self._for_update)

    def meter(self) -> "Meter":
        return self.unit.meter

    def commissioned(self) -> bool:
        """One whose stored settings are damaged may well have been, so it is guarded too."""
        if self.needs_reboot:
            return self.calibration is not None or self.role != "crossing"
        return not self.unit.faults & (UNCONFIGURED | UNCALIBRATED)

    def commit(self, settings: "Settings", calibration: "Calibration | None") -> "Answer":
        """Stores these, and only then runs on them. The unit starts again, warning."""
        shelf.put_away(shelf.FITTING)
        yield from shelf.fetch("store", self.board)
        from . import store

        check_number = settings.check_number()
        self.history.paused = True  # so that no frame has two flash operations
        try:
            yield None
            while self.history.writing:
                yield None
            yield from store.save(self.board.folder, settings, calibration)
        finally:
            self.history.paused = False
        self._saved, self.calibration = settings.__dict__, calibration
        self.check_number = check_number
        self._unsaved, self.configured = 0, True
        self.restart()

    def enter_rig(self, settings: "Settings", calibration: "Calibration") -> None:
        from . import rig

        self.history.event("rig mode")
        self.rig = rig.RigFeed()
        self._restart(settings, calibration, 0)

    def leave_rig(self) -> None:
        if self.rig:
            self.history.event("rig mode ended")
            self.rig = None
            self.restart()

    def uncalibrate(self) -> None:
        """Until `restart`, it warns, and takes any drive level."""
        self._restart(self.settings, None, self._unsaved)

    def restart(self) -> None:
        """On its own settings. A heap in use may have no room to build their unit. Then it is
        left warning until a reboot starts them on a fresh one."""
        settings = self.settings
        if self.board.has_room_for(settings):
            self._restart(settings, self.calibration, self._unsaved)
            return
        if self.role == "crossing":  # it keeps its meter, which takes the largest pieces
            self.board.renew(0)
            meter, reason = self.unit.meter, UNCALIBRATED | self._take_down()
            self._set_up(IdleUnit(settings, self.board, reason, meter))
        else:
            self._restart(self.running, None, UNCALIBRATED)
        self.needs_reboot = True

    def reboot(self, for_update: bool) -> "Answer":
        self.history.event("stopped for an update" if for_update else "reboot asked for")
        yield from self.history.flush()
        self._reboot_in, self._for_update = _REBOOT_FRAMES, for_update

    def _load(self) -> int:
        """Returns the fault that leaves the unit without settings, if there is one."""
        from . import checks, store

        try:
            stored = store.load(self.board.folder)
        except store.StoreError as error:
            self.history.event("settings not loaded: %s" % error)
            return STORAGE
        if not stored:
            return UNCONFIGURED
        problems = checks.problems(stored[0]) + self.board.problems(stored[0])
        if problems:
            self.history.event("settings not loaded: " + problems[0])
            return STORAGE
        self._saved, self.calibration = stored[0].__dict__, stored[1]
        return 0

    def _restart(
        self, settings: "Settings", calibration: "Calibration | None", faults: int
    ) -> None:
        self.board.renew(0)
        self._take_down()
        try:
            self._start(settings, calibration, faults)
        except MemoryError:  # the console would carry on, with no unit
            raise RuntimeError("no memory to start the unit again") from None

    def _take_down(self) -> int:
        """Returns the faults that only a reboot clears."""
        self._boot_faults |= self.unit.faults & LATCHED
        # Its memory must go to the next, and a stale word on the stack would keep all of it.
        for old in (self.unit, self.seal):
            for name in list(old.__dict__):
                delattr(old, name)
        return self._boot_faults

    def _start(self, settings: "Settings", calibration: "Calibration | None", faults: int) -> None:
        from ..roles import build_unit

        self._running, self.name, self.role = settings.__dict__, settings.name, settings.role
        self.board.start(settings)
        self._set_up(build_unit(settings, calibration, self.board, faults | self._boot_faults))

    def _set_up(self, unit: "Unit | IdleUnit") -> None:
        self._just_started, self.needs_reboot = True, False
        self.unit = unit
        self.witness.start()
        self.seal = (self.board.seal or Seal)(unit)


def _settings_of(values: "dict[str, object]") -> "Settings":
    """Only their values are kept, so that their code can go back on the shelf."""
    from .settings import Settings

    settings = Settings()
    for name in values:
        setattr(settings, name, values[name])
    return settings
