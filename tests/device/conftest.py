from support.commands import command, emulate  # noqa: F401
