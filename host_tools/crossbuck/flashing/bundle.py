"""The program's files as they lie on a board: compiled, with their manifest."""

import subprocess
import tempfile
import zlib
from functools import cache
from importlib.util import find_spec
from pathlib import Path, PurePosixPath

import mpy_cross

import crossbuck_boards
import crossbuck_fw
from crossbuck.errors import DeviceError
from crossbuck.flashing.boards import BoardKind
from crossbuck_fw import faults
from crossbuck_fw.service import meanings, selfcheck, settings

Files = dict[str, bytes]  # by path on the board

MAIN = "main.py"


def bundle(board: BoardKind) -> Files:
    return dict(_bundle(board))


@cache
def _bundle(board: BoardKind) -> Files:
    files = sources(board)
    _move_meanings_to_a_file(files)
    for path in [PurePosixPath(path) for path in files if path != MAIN and path.endswith(".py")]:
        source = files.pop(str(path))
        files[str(path.with_suffix(".mpy"))] = compile_source(source, path.name, board)
    return with_manifest(files)


def _move_meanings_to_a_file(files: Files) -> None:
    """crossbuck_fw.service.meanings reads them back."""
    declared = {
        ("setting", "crossbuck_fw/service/settings.py"): [
            (s.name, s.about) for s in settings.DECLARED
        ],
        ("fault", "crossbuck_fw/faults.py"): faults.DECLARED,
    }
    lines = []
    for (kind, path), sentences in declared.items():
        for name, sentence in sentences:
            files[path] = files[path].replace(f'"{sentence}"'.encode(), b'""')
            lines.append(f"{kind} {name}\t{sentence}\n")
    files[f"crossbuck_fw/service/{meanings.FILE}"] = "".join(lines).encode()


def sources(board: BoardKind) -> Files:
    main = find_spec("crossbuck_boot.main")  # to import it would be to run it
    assert main
    files = {MAIN: Path(str(main.origin)).read_bytes()}
    boards = Path(crossbuck_boards.__path__[0])
    for package, folder in (
        ("crossbuck_fw", Path(crossbuck_fw.__path__[0])),
        ("crossbuck_boards/common", boards / "common"),
        ("board", boards / board.folder),
    ):
        for source in sorted(folder.rglob("*.py")):
            files[f"{package}/{source.relative_to(folder).as_posix()}"] = source.read_bytes()
    return files


def with_manifest(files: Files) -> Files:
    program = {p: data for p, data in files.items() if p.split("/")[0] in selfcheck.PROGRAM_PATHS}
    checksums = {path: zlib.crc32(data) for path, data in program.items()}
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
