"""Runs console commands a little each frame, in the plain form and the checked one.

A command is a generator. It yields a line of its answer, or None to wait for the next frame.
"""

from ..frame import FRAMES_A_SECOND
from ..sensing.calibration import CalibrationError
from . import shelf
from .lines import seal, text_of, unseal
from .terminal import CANCEL, LONGEST_LINE, PROMPT, TOO_LONG, Terminal
from .words import CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .commands import Answer, Commands
    from .controller import Controller

FEED, REPORT, WORKING, DAMAGED = "F", "R", "~", "?"  # the tags that belong to no command

_STEPS_A_FRAME = 12  # a line of an answer is one step
_STEPS_TO_START = 3
_BUSY_US = 40_000  # past this, as after an erase or a collection, a frame takes only one step
_FRAME_US = 1_000_000 // FRAMES_A_SECOND
_MOST_WAITING = 8
_QUIET_FRAMES = 5  # then a program is told that its command is still running
_LONGEST_TAG = 8
_IDLE_FRAMES = 300  # then the commands give their memory back


class Console:
    def __init__(self, controller: "Controller") -> None:
        self._terminal = Terminal(controller.board)
        self._controller = controller
        self._commands: Commands | None = None
        self._idle_frames = self._behind_us = 0
        self._waiting: list[tuple[str, Answer]] = []  # the tag is empty for a person
        self._started = False  # the first of them
        self._quiet_frames = 0

    def poll(self) -> bool:
        """True if any command ran."""
        self._terminal.receive()
        while len(self._waiting) < _MOST_WAITING:
            line = self._terminal.next_line()
            if line is None:
                break
            self._accept(line)
        steps, board = _STEPS_A_FRAME, self._controller.board
        while self._waiting and not self._behind_us and steps > 0 and self._terminal.has_room():
            if not self._started:
                self._started, self._terminal.lost_output = True, False
                steps -= _STEPS_TO_START
            steps -= 1
            if not self._advance(*self._waiting[0]) or board.busy_us() > _BUSY_US:
                break
        self._terminal.send()
        self._watch_for_idleness()
        ran, over_us = steps < _STEPS_A_FRAME, board.busy_us() - _FRAME_US
        # A step that overran the frame is made up before the next, so that no samples are lost.
        behind_us = (
            min(over_us, _FRAME_US) if ran else self._behind_us + min(over_us, -_FRAME_US // 4)
        )
        self._behind_us = max(0, behind_us)
        return ran

    def report(self, row: "list[int]") -> None:
        if self._terminal.has_room():
            self._say(REPORT, " ".join([str(value) for value in row]))

    def put_away(self) -> None:
        """Gives the commands' memory back, unless something is staged or half calibrated."""
        self._idle_frames = 0
        if not (self._commands and self._commands.unfinished()):
            self._commands = None
            shelf.put_away_all(self._controller.board)

    def _run(self, line: str) -> "Answer":
        if not self._commands:
            yield from shelf.fetch(shelf.COMMANDS, self._controller.board)
            from . import commands

            self._commands = commands.Commands(self._controller)
        yield from self._commands.run(line)

    def _watch_for_idleness(self) -> None:
        self._idle_frames = 0 if self._waiting else self._idle_frames + 1
        if self._idle_frames == _IDLE_FRAMES:
            self.put_away()

    def _say(self, tag: str, text: str) -> None:
        self._terminal.write_line(seal(tag, text) if tag else text.encode() + b"\r\n")

    def _accept(self, line: bytes) -> None:
        if line == CANCEL:
            self._cancel()
        elif line == TOO_LONG:
            self._queue("", _refusal("the line is longer than %d characters" % LONGEST_LINE))
        elif line[:1] == b"#":
            tag, text = unseal(line) or ("", "")
            if not 0 < len(tag) <= _LONGEST_TAG:
                self._say(DAMAGED, "error: damaged line")
            elif tag != FEED:
                self._queue(tag, self._run(text))
            elif self._controller.rig:
                self._controller.rig.add(text)
        elif line.strip():
            typed = text_of(line)
            self._queue("", self._run(typed) if typed else _refusal("that is not UTF-8"))
        elif not self._waiting:
            self._terminal.write(PROMPT)

    def _queue(self, tag: str, answer: "Answer") -> None:
        self._waiting.append((tag, answer))

    def _cancel(self) -> None:
        """Stops the reports and every command. A save that is stopped leaves the old settings."""
        if self._started:
            try:
                self._waiting[0][1].close()
            except OSError:  # closing its file may fail, and changes nothing if it does
                pass
        self._waiting, self._started, self._controller.watch_every = [], False, 0
        self._terminal.write(PROMPT)

    def _advance(self, tag: str, answer: "Answer") -> bool:
        """One step of a command. False when it is waiting for the next frame."""
        try:
            line = next(answer)
        except StopIteration:
            lost = self._terminal.lost_output
            self._finish(tag, "error: done, but its answer was not read in time" if lost else "ok")
        except (CommandError, CalibrationError) as error:
            self._finish(tag, "error: %s" % error)
        except MemoryError:
            self._finish(tag, "error: the memory ran out; 'reboot', and try again")
        except OSError as error:
            self._finish(tag, "error: the flash failed (%s)" % error)
        else:
            if line is None:
                self._quiet_frames = (self._quiet_frames + 1) % _QUIET_FRAMES
                if tag and not self._quiet_frames:
                    self._say(WORKING, tag)
                return False
            self._say(tag, line)
        return True

    def _finish(self, tag: str, verdict: str) -> None:
        self._waiting.pop(0)
        self._started = False
        # A verdict's tag ends in a full stop, so that no line of the answer can be taken for one.
        self._say(tag and tag + ".", verdict)
        if not tag and not self._waiting:
            self._terminal.write(PROMPT)


def _refusal(why: str) -> "Answer":
    """Takes its turn, so that answers come in the order of their commands."""
    yield from ()
    raise CommandError(why)
