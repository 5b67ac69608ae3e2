"""Rules about the firmware's source that no run could check on every branch."""

import ast
from pathlib import Path

import pytest

import crossbuck_fw
from crossbuck.flashing.linker import module_name
from crossbuck.flashing.sources import board_program
from crossbuck_fw.service import shelf

PACKAGE = Path(crossbuck_fw.__path__[0])
# Data moves through these in order. Each may import only those before it.
ROOMS = ["base", "sensing", "tracking", "link", "logic", "vital", "units", "service"]
BASE = {"__init__", "viper", "fixed", "frame", "faults", "permit", "wiring"}
FILES = sorted(PACKAGE.rglob("*.py"))


def room(parts):
    name = parts[0].removesuffix(".py")
    return name if name in ROOMS else "base" if name in BASE or name.isupper() else "units"


def running_nodes(node):
    """Every node but those that only a type checker reads."""
    if not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        yield node
        for child in ast.iter_child_nodes(node):
            yield from running_nodes(child)


def imports(path):
    folder = path.relative_to(PACKAGE).parts[:-1]
    for node in running_nodes(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom) and node.level:
            start = folder[: len(folder) - node.level + 1]
            yield (*start, *(node.module or node.names[0].name).split("."))


def test_no_room_imports_a_later_one():
    backwards = [
        (str(path.relative_to(PACKAGE)), ".".join(imported))
        for path in FILES
        for imported in imports(path)
        if ROOMS.index(room(imported)) > ROOMS.index(room(path.relative_to(PACKAGE).parts))
    ]
    assert backwards == []


def imported_at_the_top():
    """For each module of the Pico's program, once linking has taken its constants out."""
    found = {}
    for path, source in board_program("pico").items():
        tree = ast.parse(source if path.endswith(".py") else "")
        nodes = [node for node in tree.body if isinstance(node, ast.ImportFrom)]
        found[module_name(path)] = {n.module for n in nodes} | {
            f"{n.module}.{alias.name}" for n in nodes for alias in n.names
        }
    return found


def test_what_stays_in_the_heap_holds_nothing_from_the_shelf():
    imported, shelved = imported_at_the_top(), set(shelf.modules())
    assert shelved < set(imported)
    assert {module for module in set(imported) - shelved if shelved & imported[module]} <= {
        "crossbuck_boards.common.terminals"  # which is on the board's own shelf
    }


def test_the_shelf_fetches_one_module_at_a_time():
    imported = imported_at_the_top()
    order = shelf.modules(f"{shelf.COMMANDS} {shelf.SETTINGS} {shelf.CHECKS} {shelf.FITTING}")
    for place, module in enumerate(order):
        assert imported[module] & set(shelf.modules()) <= set(order[:place]), module


def top_level_imports(folder):
    for path in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module


def test_the_firmware_knows_no_board_and_no_host():
    packages = {name.split(".")[0] for name in top_level_imports(PACKAGE)}
    assert not packages & {"machine", "rp2", "esp32", "board", "crossbuck", "crossbuck_boards"}


def test_the_world_knows_nothing_of_the_firmware():
    import crossbuck.world

    ours = {n for n in top_level_imports(Path(crossbuck.world.__path__[0])) if "crossbuck" in n}
    assert all(name.startswith("crossbuck.world") for name in ours)


def tuples_built(source):
    """MicroPython assigns `a, b = x, y` with no tuple, but not in brackets, or with four or more."""
    for function in ast.walk(ast.parse(source)):
        if isinstance(function, ast.FunctionDef) and function.name != "__init__":
            for node in ast.walk(function):
                if isinstance(node, ast.Assign) and isinstance(node.value, ast.Tuple):
                    first = node.value.elts[0]
                    bracketed = (first.lineno, first.col_offset) > (
                        node.value.lineno,
                        node.value.col_offset + 1,
                    )
                    if isinstance(node.targets[0], ast.Tuple) and (
                        bracketed or len(node.value.elts) > 3
                    ):
                        yield node.lineno


@pytest.mark.parametrize("folder", ["tracking", "link", "logic", "vital"])
def test_no_assignment_in_the_frame_builds_a_tuple(folder):
    found = {p.name: list(tuples_built(p.read_text())) for p in (PACKAGE / folder).glob("*.py")}
    assert {name: lines for name, lines in found.items() if lines} == {}
