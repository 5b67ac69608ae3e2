"""The failures that reach a user, each as one message and an exit status."""

import sys


class CrossbuckError(Exception):
    exit_status = 1


class InputError(CrossbuckError):
    """A file or an option is wrong. The message names it, the key or line, and the cause."""

    exit_status = 2


class RulesError(InputError):
    """A site can be read, but breaks rules. The message is the first of them."""

    def __init__(self, problems: list[str]) -> None:
        super().__init__(problems[0])
        self.problems = problems


class DeviceError(CrossbuckError):
    """A unit or a runtime could not be reached, or refused."""

    exit_status = 3


def printable(text: object) -> str:
    """Users' text, with no control character left to act on a terminal."""
    return "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in str(text))


def notice(text: str) -> None:
    print(f"note: {printable(text)}", file=sys.stderr)
