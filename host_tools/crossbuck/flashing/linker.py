"""Makes the program smaller for a board, which keeps every name of every module in its heap.

Each numeric constant is written in where it is used, and names that only the program uses are
shortened. Only words are replaced, so a traceback's lines are still those of the source.
"""

import ast
from collections import Counter
from collections.abc import Iterator
from functools import cache

from crossbuck.flashing.module import Edit, Module
from crossbuck.flashing.module import module_name as module_name
from crossbuck.flashing.names import Names
from crossbuck.flashing.pruning import pruned
from crossbuck_fw import faults, fixed, frame

_SAME_EVERYWHERE = {"const": int, "frames": frame.frames, "from_float": fixed.from_float}


def link(sources: dict[str, bytes], inner: tuple[str, ...] = ()) -> dict[str, bytes]:
    """`sources` are the whole program, by path on the board. The classes of the `inner` packages
    have even their public names shortened."""
    modules = {path: Module(path, source) for path, source in sources.items()}
    program = list(modules.values())
    constants, names = Constants(program), Names(program, inner)
    return {
        path: pruned(Module(path, module.edited([*constants.edits(module), *names.edits(module)])))
        for path, module in modules.items()
    }


class Constants:
    """Numbers that a module gives a name in capitals."""

    def __init__(self, program: list[Module]) -> None:
        self._modules = {module.name: module for module in program}
        self._of = cache(self._find)

    def edits(self, module: Module) -> Iterator[Edit]:
        for name, statement in _assignments(module):
            if name in self._of(module.name):
                start, end = module.span(statement)
                if module.name == faults.__name__:  # its declaration still has to run
                    yield start, module.span(statement.value)[0], ""
                else:
                    yield start, end, ""
        for node in module.nodes:
            if isinstance(node, ast.ImportFrom):
                kept = [a for a in node.names if a.name not in self._of(module.origin(node))]
                whole = ast.ImportFrom(module.origin(node), kept, 0)  # a name that it has anyway
                yield *module.span(node), ast.unparse(whole) if kept else "pass"
            elif isinstance(node, ast.Name | ast.Attribute):
                value = self._value(module, node)
                if value is not None:
                    yield *module.span(node), f"({value!r})"

    def _value(self, module: Module, node: ast.Name | ast.Attribute) -> float | None:
        if not isinstance(node.ctx, ast.Load):
            return None
        if isinstance(node, ast.Name):
            origin, name = module.imported.get(node.id, (module.name, node.id))
            return self._of(origin).get(name)
        if isinstance(node.value, ast.Name) and node.value.id in module.imported:
            return self._of(".".join(module.imported[node.value.id])).get(node.attr)
        return None

    def _find(self, name: str) -> dict[str, float]:
        module = self._modules.get(name)
        if not module:
            return {}
        found: dict[str, float] = {}
        for constant, statement in _assignments(module):
            value = self._evaluate(module, constant, statement.value, found)
            if isinstance(value, int | float):
                found[constant] = value
        return found

    def _evaluate(
        self, module: Module, name: str, expression: ast.expr, earlier: dict[str, float]
    ) -> object:
        if module.name == faults.__name__:  # each is numbered as it is declared
            return getattr(faults, name)
        known: dict[str, object] = {"__builtins__": _SAME_EVERYWHERE, **earlier}
        for word in ast.walk(expression):
            if isinstance(word, ast.Name) and word.id.isupper() and word.id in module.imported:
                origin, there = module.imported[word.id]
                if there in self._of(origin):
                    known[word.id] = self._of(origin)[there]
        try:
            return eval(ast.unparse(expression), known)
        except NameError:  # only the board knows
            return None


def _assignments(module: Module) -> Iterator[tuple[str, ast.Assign]]:
    names = [node for node in module.nodes if isinstance(node, ast.Name)]
    stores = Counter(node.id for node in names if isinstance(node.ctx, ast.Store))
    for statement in module.tree.body:
        match statement:
            case ast.Assign(targets=[ast.Name(id=name)]) if name.isupper() and stores[name] == 1:
                yield name, statement
