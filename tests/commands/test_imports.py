"""The host's imports run one way, counting those that wait inside a function."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import crossbuck

PACKAGE = Path(crossbuck.__path__[0])
MODULES = {".".join(p.relative_to(PACKAGE).with_suffix("").parts): p for p in PACKAGE.rglob("*.py")}


def imports(module):
    names = set()
    for node in ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            names |= {node.module, *[f"{node.module}.{alias.name}" for alias in node.names]}
    ours = {name.removeprefix("crossbuck.") for name in names if name.startswith("crossbuck.")}
    return ours & set(MODULES)


def test_no_module_imports_one_that_leads_back_to_it():
    order = list(TopologicalSorter({module: imports(module) for module in MODULES}).static_order())
    assert order.index("world.line") < order.index("site.load") < order.index("cli.main")


@pytest.mark.parametrize(
    ("folder", "allowed"),
    [
        ("world", set()),
        ("site", {"errors", "world"}),
        ("planning", {"errors", "world", "site", "rig"}),
    ],
)
def test_a_lower_folder_imports_no_higher_one(folder, allowed):
    own = [module for module in MODULES if module.startswith(f"{folder}.")]
    assert {name.split(".")[0] for module in own for name in imports(module)} - {folder} == allowed
