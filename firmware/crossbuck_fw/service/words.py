"""The words that follow a command."""


class CommandError(Exception):
    """A command that cannot be carried out, and why."""


def whole(text: str, what: str, least: int, most: int) -> int:
    if not text or len(text) > 10 or text.strip("0123456789") or not least <= int(text) <= most:
        raise CommandError("%s must be a whole number from %d to %d" % (what, least, most))
    return int(text)


def first_word(text: str) -> "tuple[str, str]":
    """That word in lower case, and the rest as it was."""
    words = text.split(None, 1) + ["", ""]
    return words[0].lower(), words[1].strip()
