"""Makes the program smaller for a board, which keeps every name of every module in its heap.

Each numeric constant is written in where it is used, and private names and parameters are
shortened. Only words are replaced, so a traceback's lines are still those of the source.
"""

import ast
import itertools
from collections import Counter
from collections.abc import Iterator
from functools import cache
from string import ascii_letters

from crossbuck.flashing.module import Edit, Module
from crossbuck.flashing.module import module_name as module_name
from crossbuck.flashing.pruning import pruned
from crossbuck_fw import faults, fixed, frame

_SAME_EVERYWHERE = {"const": int, "frames": frame.frames, "from_float": fixed.from_float}


def link(sources: dict[str, bytes]) -> dict[str, bytes]:
    """`sources` are the whole program, by path on the board."""
    modules = {path: Module(path, source) for path, source in sources.items()}
    program = list(modules.values())
    constants, names = Constants(program), Names(program)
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


class Names:
    """Short names, which modules that can never meet in one object or namespace use again."""

    def __init__(self, program: list[Module]) -> None:
        nodes = [node for module in program for node in module.nodes]
        self._keywords = {node.arg for node in nodes if isinstance(node, ast.keyword)}
        kept = self._keywords | {name for node in nodes for name in _reached_from_outside(node)}
        families = [
            {name for module in family for name, _ in _words(module) if _is_private(name)} - kept
            for family in _families(program)
        ]
        self._short: dict[str, str] = {}
        for name in sorted(set().union(*families)):
            taken = {self._short.get(n) for names in families if name in names for n in names}
            self._short[name] = next(s for s in _short_names() if s not in taken | kept)

    def edits(self, module: Module) -> Iterator[Edit]:
        for name, start in _words(module):
            if name in self._short:
                yield start, start + len(name), self._short[name]
        for function in _plain_functions(module):
            yield from self._parameters(module, function)

    def _parameters(self, module: Module, function: ast.FunctionDef) -> Iterator[Edit]:
        short = {
            parameter.arg: f"_{place}"
            for place, parameter in enumerate(function.args.args)
            if parameter.arg not in self._keywords and parameter.arg != "self"
        }
        inside = [node for statement in function.body for node in ast.walk(statement)]
        for node in [*function.args.args, *inside]:
            if isinstance(node, ast.Name | ast.arg):
                name = node.id if isinstance(node, ast.Name) else node.arg
                if name in short and not _is_private(name):
                    start = module.span(node)[0]
                    yield start, start + len(name), short[name]


def _is_private(name: str) -> bool:
    return name.startswith("_") and name[1:2].isalpha()


def _short_names() -> Iterator[str]:
    for length in itertools.count(1):
        for letters in itertools.product(ascii_letters, repeat=length):
            yield "_" + "".join(letters)


def _words(module: Module) -> Iterator[tuple[str, int]]:
    """Each use and definition of a name, and the byte that it starts at."""
    for node in module.nodes:
        if isinstance(node, ast.Name):
            yield node.id, module.span(node)[0]
        elif isinstance(node, ast.arg):
            yield node.arg, module.span(node)[0]
        elif isinstance(node, ast.Attribute):
            yield node.attr, module.span(node)[1] - len(node.attr)
        elif isinstance(node, ast.FunctionDef | ast.ClassDef):
            start = module.span(node)[0]
            yield node.name, module.source.index(b" ", start) + 1


def _reached_from_outside(node: ast.AST) -> list[str]:
    """Names that cannot change: those in text, imported, or of an object other than `self`."""
    match node:
        case ast.Constant(value=str(text)):
            return [text]
        case ast.alias(name=name, asname=asname):
            return [name, asname or name]
        case ast.Global(names=names) | ast.Nonlocal(names=names):
            return names
        case ast.Attribute(value=value, attr=name) if ast.unparse(value) != "self":
            return [name]
    return []


def _families(program: list[Module]) -> list[set[Module]]:
    """Modules are of one family if a class in one is derived from a class in another."""
    family = {module.name: {module} for module in program}
    for module in program:
        for base in [b for n in module.nodes if isinstance(n, ast.ClassDef) for b in n.bases]:
            first, *rest = ast.unparse(base).split(".")
            origin, name = module.imported.get(first, ("", ""))
            joined = family[module.name] | family.get(f"{origin}.{name}" if rest else origin, set())
            family |= {member.name: joined for member in joined}
    return list({id(members): members for members in family.values()}.values())


def _plain_functions(module: Module) -> Iterator[ast.FunctionDef]:
    """Functions and methods, but for the decorated: an assembler reads its parameters' names."""
    for statement in module.tree.body:
        for node in statement.body if isinstance(statement, ast.ClassDef) else [statement]:
            if isinstance(node, ast.FunctionDef) and not node.decorator_list:
                yield node
