"""Takes out of a linked module what a board would keep in its heap, and never use."""

import ast
from collections.abc import Iterator

from crossbuck.flashing.module import Edit, Module

_FOLDED = ("const", "frames", "from_float")  # often imported only to work out a constant


def pruned(module: Module) -> bytes:
    used = {node.id for node in module.nodes if isinstance(node, ast.Name)}
    edits = [*_imports(module, used), *_stubs(module), *_file_name(module, used)]
    return _without_qualified_names(module, module.edited(edits))


def _imports(module: Module, used: set[str]) -> Iterator[Edit]:
    for node in module.tree.body:
        if isinstance(node, ast.ImportFrom):
            kept = [a for a in node.names if a.name in used or a.asname or a.name not in _FOLDED]
            if kept != node.names:
                rest = ast.unparse(ast.ImportFrom(node.module, kept, node.level))
                yield *module.span(node), rest if kept else "pass"


def _stubs(module: Module) -> Iterator[Edit]:
    """Methods that only say that a derived class must have them."""
    for node in module.nodes:
        for method in node.body if isinstance(node, ast.ClassDef) else ():
            if isinstance(method, ast.FunctionDef) and not method.decorator_list:
                body = method.body[bool(ast.get_docstring(method)) :]
                if list(map(ast.unparse, body)) == ["raise NotImplementedError"]:
                    yield *module.span(method), "pass"


def _file_name(module: Module, used: set[str]) -> Iterator[Edit]:
    """Deleted at once, it leaves its place in the module's table to another name."""
    if ast.get_docstring(module.tree) and module.package and "__file__" not in used:
        yield *module.span(module.tree.body[0]), "del __file__"


def _without_qualified_names(module: Module, source: bytes) -> bytes:
    """The same, for a class. Its heading moves up into the empty line, so that no other line moves."""
    lines = source.split(b"\n")
    for node in module.tree.body:
        if isinstance(node, ast.ClassDef) and node.lineno > 1 and node.body[0].col_offset == 4:
            above, heading = lines[node.lineno - 2 : node.lineno]
            if not above and heading.endswith(b":"):
                lines[node.lineno - 2 : node.lineno] = heading, b"    del __qualname__"
    return b"\n".join(lines)
