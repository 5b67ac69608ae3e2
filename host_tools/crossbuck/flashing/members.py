"""Finds the attributes and methods whose names can be changed all through a program."""

import ast
import io
from array import array
from collections.abc import Iterator
from types import GeneratorType

from crossbuck.flashing.module import Module

_BUILT_IN = (
    *(int, float, complex, str, bytes, bytearray, memoryview, array, list, tuple, dict, set, range),
    *(GeneratorType, OSError, StopIteration, io.TextIOWrapper, io.BufferedRandom),
)


def inner_members(program: list[Module], inner: tuple[str, ...]) -> set[str]:
    """Members of the classes in the `inner` packages, unless the name can mean anything else."""
    roots = {package.partition(".")[0] for package in inner}
    found: set[str] = set()
    others = {name for kind in _BUILT_IN for name in dir(kind)}
    for module in program:
        (found if module.package in inner else others).update(members(module))
        others.update(_other_meanings(module))
        if module.name.partition(".")[0] not in roots:  # a driver, with a port's own objects
            others.update(node.attr for node in module.nodes if isinstance(node, ast.Attribute))
    return found - others


def members(module: Module) -> Iterator[str]:
    for node in module.nodes:
        match node:
            case ast.Attribute(value=ast.Name(id="self"), attr=name, ctx=ast.Store()):
                yield name
            case ast.ClassDef(body=body):
                yield from (each.name for each in body if isinstance(each, ast.FunctionDef))


def _other_meanings(module: Module) -> Iterator[str]:
    """Names that are text, or belong to a module, or are used in a class's own body."""
    classes = [node for node in module.nodes if isinstance(node, ast.ClassDef)]
    methods = {each for node in classes for each in node.body}
    aliases = [alias for n in module.nodes if isinstance(n, ast.Import) for alias in n.names]
    libraries = {alias.asname or alias.name for alias in aliases}
    yield from module.name.split(".")
    for node in module.nodes:
        match node:
            case ast.Constant(value=str(text)):
                yield text
            case ast.alias(name=name, asname=asname):
                yield asname or name
            case ast.FunctionDef() | ast.ClassDef() if node not in methods:
                yield node.name
            case ast.Attribute(attr=name) if _first_word(node) in libraries:
                yield name
    yield from _outside_functions(module.tree)


def _first_word(node: ast.expr) -> str:
    while isinstance(node, ast.Attribute):
        node = node.value
    return node.id if isinstance(node, ast.Name) else ""


def _outside_functions(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Name):
        yield node.id
    is_function = isinstance(node, ast.FunctionDef)
    for child in ast.iter_child_nodes(node):
        if not (is_function and isinstance(child, ast.stmt)):
            yield from _outside_functions(child)
