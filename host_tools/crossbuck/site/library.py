"""The scenarios that come with the package, found by name."""

import difflib
from pathlib import Path

from crossbuck.errors import InputError

FOLDER = Path(__file__).resolve().parent.parent / "scenarios"


def shipped() -> dict[str, Path]:
    """Each one by its full name, such as `standard/fast-train`."""
    paths = _scenarios_in(FOLDER)
    return {path.relative_to(FOLDER).with_suffix("").as_posix(): path for path in paths}


def _scenarios_in(folder: Path) -> list[Path]:
    """A folder called `sites` holds what scenarios share, and is left out."""
    paths = [path for path in folder.rglob("*") if path.suffix.lower() == ".toml"]
    return sorted(path for path in paths if "sites" not in path.relative_to(folder).parts)


def find_all(given: Path) -> list[Path]:
    """A file, the scenarios in a folder, or a shipped scenario or suite. The user's own comes first."""
    if given.is_dir():
        found = _scenarios_in(given)
        if not found:
            raise InputError(f"{given}: is a folder with no .toml file in it.")
        return found
    if given.exists() or given.suffix:
        return [given]
    wanted, names = given.as_posix().lower(), shipped()
    found = [path for name, path in names.items() if f"/{wanted}/" in f"/{name}/"]
    if not found:
        nearest = difflib.get_close_matches(wanted, names, 1, 0)[0]
        raise InputError(
            f'{given}: there is no such file, and no such shipped scenario. The nearest is "{nearest}".'
        )
    return found


def find(given: Path) -> Path:
    if given.exists():
        return given
    found = find_all(given)
    if len(found) > 1:
        names = ", ".join(name for name, path in shipped().items() if path in found)
        raise InputError(f"{given}: is {len(found)} scenarios. Name one of {names}.")
    return found[0]
