"""The program's files as they lie on a board: compiled, with their manifest."""

import subprocess
import tempfile
import zlib
from functools import cache
from pathlib import Path, PurePosixPath

import mpy_cross

from crossbuck.errors import DeviceError
from crossbuck.flashing.boards import BoardKind
from crossbuck.flashing.linker import module_name
from crossbuck.flashing.sources import MAIN, Files, board_program
from crossbuck_fw.service import selfcheck


def bundle(board: BoardKind) -> Files:
    return dict(_bundle(board))


@cache
def _bundle(board: BoardKind) -> Files:
    files = dict(board_program(board.folder))
    for path in [PurePosixPath(path) for path in files if path != MAIN and path.endswith(".py")]:
        source, name = files.pop(str(path)), module_name(str(path))
        files[str(path.with_suffix(".mpy"))] = compile_source(source, name, board)
    return with_manifest(files)


def with_manifest(files: Files) -> Files:
    checked = [path for path in files if path.split("/")[0] in selfcheck.PROGRAM_PATHS]
    checksums = {path: zlib.crc32(files[path]) for path in checked}
    return files | {selfcheck.MANIFEST: selfcheck.manifest(checksums)}


def compile_source(source: bytes, name: str, board: BoardKind) -> bytes:
    """`name` is what a traceback will call it."""
    with tempfile.TemporaryDirectory(prefix="crossbuck-") as folder:
        given, made = Path(folder) / "in.py", Path(folder) / "out.mpy"
        given.write_bytes(source)
        options = [f"-march={board.architecture}", "-s", name, "-o", str(made), str(given)]
        compiler = mpy_cross.run(*options, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        said = compiler.communicate()[0].decode(errors="replace")
        if compiler.returncode:
            raise DeviceError(f"mpy-cross could not compile {name}: {said.strip()}")
        return made.read_bytes()
