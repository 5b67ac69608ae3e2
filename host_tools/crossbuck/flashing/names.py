"""Shortens the names that only the program itself uses."""

import ast
import itertools
from collections.abc import Iterator
from string import ascii_letters

from crossbuck.flashing.members import inner_members, members
from crossbuck.flashing.module import Edit, Module


class Names:
    """Short names, which modules that can never meet in one object or namespace use again."""

    def __init__(self, program: list[Module], inner: tuple[str, ...] = ()) -> None:
        nodes = [node for module in program for node in module.nodes]
        self._keywords = {node.arg for node in nodes if isinstance(node, ast.keyword)}
        kept = self._keywords | {name for node in nodes for name in _reached_from_outside(node)}
        public = {name for name in inner_members(program, inner) if not name.startswith("_")}
        families = [
            {name for module in family for name, _ in _words(module) if _is_private(name)} - kept
            | {name for module in family for name in members(module)} & public
            for family in _families(program)
        ]
        self._short: dict[str, str] = {}
        for name in sorted(set().union(*families)):
            taken = {self._short.get(n) for names in families if name in names for n in names}
            self._short[name] = next(s for s in _short_names() if s not in taken | kept)

    def edits(self, module: Module) -> Iterator[Edit]:
        # A local variable may share a public member's name, and takes no room.
        variables = {module.span(n)[0] for n in module.nodes if isinstance(n, ast.Name | ast.arg)}
        for name, start in _words(module):
            if name in self._short and (_is_private(name) or start not in variables):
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
