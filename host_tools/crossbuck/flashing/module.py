"""One module of a board's program, and edits to it that leave its lines where they are."""

import ast
import itertools

Edit = tuple[int, int, str]  # these bytes of the source become this


def module_name(path: str) -> str:
    return path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")


class Module:
    def __init__(self, path: str, source: bytes) -> None:
        self.package = path.rpartition("/")[0].replace("/", ".")
        self.name = module_name(path)
        self.source, self.tree = source, ast.parse(source)
        self.nodes = list(ast.walk(self.tree))
        self._starts = [0, *itertools.accumulate(map(len, source.splitlines(keepends=True)))]
        # For each name that it imports, the module that it is from and the name that it has there.
        self.imported = {
            alias.asname or alias.name: (self.origin(node), alias.name)
            for node in self.nodes
            if isinstance(node, ast.ImportFrom)
            for alias in node.names
        }

    def origin(self, node: ast.ImportFrom) -> str:
        parts = self.package.split(".")
        above = parts[: len(parts) + 1 - node.level] if node.level else []
        return ".".join(filter(None, [*above, node.module]))

    def span(self, node: ast.stmt | ast.expr | ast.arg) -> tuple[int, int]:
        assert node.end_lineno
        assert node.end_col_offset
        start = self._starts[node.lineno - 1] + node.col_offset
        return start, self._starts[node.end_lineno - 1] + node.end_col_offset

    def edited(self, edits: list[Edit]) -> bytes:
        """An edit that lies inside another is passed over."""
        pieces, done = [], 0
        for start, end, text in sorted(edits, key=lambda edit: (edit[0], -edit[1])):
            if start >= done:
                lines = b"\n" * self.source.count(b"\n", start, end)
                pieces += [self.source[done:start], text.encode(), lines]
                done = end
        return b"".join([*pieces, self.source[done:]])
