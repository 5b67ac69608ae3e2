"""Runs console commands a little each frame, in the plain form and the checked one.

A command is a generator. It yields a line of its answer, or None to wait for the next frame.
"""

from ..sensing.calibration import CalibrationError
from .commands import CommandError, Commands
from .lines import seal, unseal
from .setting import SettingError
from .store import StoreError
from .terminal import LONGEST_LINE, Terminal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .commands import Answer
    from .controller import Controller

_LINES_A_FRAME = 12
_COMMANDS_A_FRAME = 4
_MOST_WAITING = 8
_PATIENCE_FRAMES = 20  # how long an answer that nobody reads may hold up the next command


class Console:
    def __init__(self, controller: "Controller") -> None:
        self.terminal = Terminal(controller.board)
        self._controller = controller
        self._commands = Commands(controller)
        self._waiting: list[tuple[str, str]] = []
        self._answer: Answer | None = None
        self._tag = ""  # of the command being answered; empty for a person
        self._unread_frames = 0

    def poll(self) -> None:
        for line in self.terminal.read_lines():
            self._accept(line)
        for _ in range(_COMMANDS_A_FRAME):
            if not self._answer and self._waiting:
                self._tag, text = self._waiting.pop(0)
                self._answer = self._commands.run(text)
            if not self._answer or not self._continue(self._answer):
                break
        self.terminal.send()

    def say(self, tag: str, text: str) -> None:
        self.terminal.write(seal(tag, text) if tag else text.encode() + b"\r\n")

    def _accept(self, line: "bytes | None") -> None:
        if line is None:
            self._finish("", "error: the line is longer than %d characters" % LONGEST_LINE)
        elif line[:1] == b"#":
            checked = unseal(line)
            if not checked or not checked[0]:
                self.say("?", "error: damaged line")
            elif checked[0] == "F":
                self._controller.feed(checked[1])
            else:
                self._queue(checked[0][:8], checked[1])
        elif not line.strip():
            self.terminal.write(b"> ")
        else:
            try:
                self._queue("", line.decode())
            except UnicodeError:
                self._finish("", "error: that is not text")

    def _queue(self, tag: str, text: str) -> None:
        if len(self._waiting) < _MOST_WAITING:
            self._waiting.append((tag, text))
        else:
            self._finish(tag, "error: busy")

    def _continue(self, answer: "Answer") -> bool:
        """True when the command has ended."""
        self._unread_frames = 0 if self.terminal.has_room() else self._unread_frames + 1
        try:
            for _ in range(_LINES_A_FRAME):
                if not self.terminal.has_room() and self._unread_frames < _PATIENCE_FRAMES:
                    break
                line = next(answer)
                if line is None:
                    break
                self.say(self._tag, line)
            return False
        except StopIteration:
            self._finish(self._tag, "ok")
        except (CommandError, SettingError, CalibrationError, StoreError) as error:
            self._finish(self._tag, "error: %s" % error)
        except OSError as error:
            self._finish(self._tag, "error: the flash failed (%s)" % error)
        self._answer = None
        return True

    def _finish(self, tag: str, verdict: str) -> None:
        # A verdict's tag ends in a full stop, so that no line of the answer can be taken for one.
        self.say(tag and tag + ".", verdict)
        if not tag:
            self.terminal.write(b"> ")
