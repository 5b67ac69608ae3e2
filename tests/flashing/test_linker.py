"""Every test on MicroPython runs the linked firmware. These take the linker's rules one by one."""

import ast
import subprocess
import sys
from textwrap import dedent

import pytest

from crossbuck.flashing.linker import link
from crossbuck.flashing.sources import board_program


def linked(inner=(), **modules):
    files = link({f"p/{name}.py": dedent(text).encode() for name, text in modules.items()}, inner)
    return {path[2:-3]: source.decode() for path, source in files.items()}


def output(folder, modules):
    (folder / "p").mkdir(parents=True)
    for name, text in modules.items():
        (folder / "p" / f"{name}.py").write_text(dedent(text))
    ran = subprocess.run(
        [sys.executable, "-m", "p.main"], cwd=folder, capture_output=True, text=True
    )
    assert ran.returncode == 0, ran.stderr
    return ran.stdout


PROGRAMS = {
    "a negative constant keeps its precedence": {
        "a": "LOW = -3\nHALF = LOW / 2",
        "main": "from .a import LOW\nfrom . import a\nprint(LOW**2, 1 - LOW, a.HALF)",
    },
    "a name that is given two values is no constant": {
        "main": "LIMIT = 1\nprint(LIMIT)\nLIMIT += 1\nprint(LIMIT)"
    },
    "a derived class does not take its base's short names": {
        "a": "class A:\n    def __init__(self): self._x = 1\n    def x(self): return self._x",
        "b": "from .a import A\nclass B(A): pass",
        "main": """
            from . import b
            class C(b.B):
                def __init__(self):
                    super().__init__()
                    self._y = 2
            print(C().x())
        """,
    },
    "a name that is also text, or is reached from outside, stays": {
        "a": "class A:\n    def __init__(self): self._x, self._y = 1, 2",
        "main": "from .a import A\nprint(getattr(A(), '_x'), A()._y)",
    },
    "parameters keep working by keyword, in closures and beside their defaults": {
        "main": """
            size = 5
            def f(items, size=size, wide=False): return [(lambda: n * size)() for n in items], wide
            print(f([1, 2], wide=True))
        """
    },
    "public members of two classes, and of a base, do not meet": {
        "a": "class A:\n    def __init__(self): self.size = 1\n    def area(self): return self.size",
        "b": "class B:\n    def __init__(self): self.size, self.rank, self._x = 2, 3, 4",
        "main": """
            from .a import A
            from .b import B
            class C(A):
                def grow(self, size):
                    self.rank = size
                    return self.area(), self.rank
            print(C().grow(size=5), [each.size for each in (A(), B())], B().rank)
        """,
    },
    "a member whose name has another meaning too stays": {
        "a": "def made(): return 1\nlimit = [2]",
        "main": """
            import os
            from . import a
            class A:
                kind = 3
                def __init__(self):
                    self.count = self.sep = self.made = self.limit = self.told = self.a = 4
                def shown(self):
                    self.kind += 1
                    return self.kind
                also = shown
            print([1].count(1), os.sep, a.made(), a.limit, A().also(), getattr(A(), "told"))
        """,
    },
    "a name after a character of two bytes is found": {
        "main": "_OHMS = 2\ndef _f(value): return 'ohm·kft', value, _OHMS\nprint(_f(1)[1:])"
    },
}


@pytest.mark.parametrize("inner", [(), ("p",)])
@pytest.mark.parametrize("name", PROGRAMS)
def test_a_linked_program_does_what_its_source_does(tmp_path, name, inner):
    modules = PROGRAMS[name]
    made = linked(inner, **modules)
    assert output(tmp_path / "linked", made) == output(tmp_path / "source", modules)


def test_only_an_inner_package_loses_its_public_names_and_not_those_that_a_driver_uses():
    sources = {
        "p/inner/a.py": b"class A:\n    def own(self): self.shared = self.value = 1",
        "p/b.py": b"class B:\n    def outer(self, a): self.shared = a.own()",
        "driver.py": b"print(pin.value())",
    }
    assert link(sources, ("p.inner",)) == {
        path: source.replace(b"own", b"_a").replace(b", a): ", b", _1): ").replace(b" a.", b" _1.")
        for path, source in sources.items()
    }


def test_constants_and_private_names_are_gone_and_lines_are_not():
    files = linked(
        a="LIMIT = (\n    2 * 21\n)\ndef _private_one(argument):\n    return argument + LIMIT\n",
        main="from .a import (\n    LIMIT,\n)\nprint(LIMIT)\n",
    )
    assert files["a"] == "\n\n\ndef _a(_0):\n    return _0 + (42)\n"
    assert files["main"] == "pass\n\n\nprint((42))\n"


def test_what_a_board_would_never_use_is_gone_and_lines_are_not():
    source = """\
        '''About.'''
        from .v import const, zeros
        SIZE = const(3)

        class Board:
            def wait(self):
                raise NotImplementedError
            def made(self):
                return zeros(SIZE)
        """
    lines = linked(main=source)["main"].splitlines()
    assert lines[:2] == ["del __file__", "from p.v import zeros"]
    assert lines[3:6] == ["class Board:", "    del __qualname__", "    pass"]
    assert lines[8] == "        return zeros((3))"


def test_what_may_differ_on_the_board_is_left_for_the_board_to_work_out():
    source = "import sys\nON_A_BOARD = sys.platform == 'rp2'\nWORDS = 2 * ON_A_BOARD\nprint(WORDS)"
    assert linked(main=source)["main"] == source


def test_no_name_is_left_undefined_in_a_boards_program(tmp_path):
    for path, source in board_program("pico").items():
        if path.startswith(("crossbuck_fw", "crossbuck_boards")) and path.endswith(".py"):
            ast.parse(source)
            (tmp_path / path.replace("/", "_")).write_bytes(
                source.replace(b"del __qualname__", b"pass")
            )
    check = [sys.executable, "-m", "ruff", "check", "--isolated", "--select=F821", tmp_path]
    found = subprocess.run(check, capture_output=True, text=True)
    assert found.returncode == 0, found.stdout
