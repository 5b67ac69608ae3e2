"""The program's source, as it is made ready for MicroPython: linked, and without its long texts."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

import crossbuck_boards
import crossbuck_fw
from crossbuck.flashing.linker import link
from crossbuck_fw import faults
from crossbuck_fw.service import declared, meanings

Files = dict[str, bytes]  # by path on the board

MAIN = "main.py"
_INNER = ("crossbuck_fw.logic", "crossbuck_fw.tracking")  # no driver or console names their parts
_BOARDS = Path(crossbuck_boards.__path__[0])


@cache
def board_program(folder: str, *beside: str) -> Files:
    """For the board that has this folder in boards/, with any other folders that are to run there."""
    main = find_spec("crossbuck_boot.main")  # to import it would be to run it
    assert main
    files = {MAIN: Path(str(main.origin)).read_bytes()} | _read("board", _BOARDS / folder)
    return _with_firmware(files, "common", *beside)


@cache
def desktop_program() -> Files:
    return _with_firmware({}, "desktop")


def _with_firmware(board: Files, *folders: str) -> Files:
    files = _read("crossbuck_fw", Path(crossbuck_fw.__path__[0])) | board
    for folder in folders:
        files |= _read(f"crossbuck_boards/{folder}", _BOARDS / folder)
    sentences = _take_out_meanings(files)
    return link(files, _INNER) | {f"crossbuck_fw/service/{meanings.FILE}": sentences}


def _read(package: str, folder: Path) -> Files:
    return {
        f"{package}/{source.relative_to(folder).as_posix()}": source.read_bytes()
        for source in sorted(folder.rglob("*.py"))
    }


def _take_out_meanings(files: Files) -> bytes:
    """crossbuck_fw.service.meanings reads them back."""
    declarations = {
        ("setting", "crossbuck_fw/service/declared.py"): [
            (s.name, s.about) for s in declared.DECLARED
        ],
        ("fault", "crossbuck_fw/faults.py"): faults.DECLARED,
    }
    lines = []
    for (kind, path), sentences in declarations.items():
        for name, sentence in sentences:
            files[path] = files[path].replace(f'"{sentence}"'.encode(), b'""')
            lines.append(f"{kind} {name}\t{sentence}\n")
    return "".join(lines).encode()
