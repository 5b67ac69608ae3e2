"""Reads a text file however it was saved."""

import codecs
import unicodedata
from pathlib import Path

from crossbuck.errors import InputError, notice

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_text(path: Path, most_megabytes: int) -> str:
    """The file's text with plain newlines."""
    try:
        with path.open("rb") as file:
            data = file.read(most_megabytes * 2**20 + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    if len(data) > most_megabytes * 2**20:
        raise InputError(f"{path}: is larger than the limit of {most_megabytes} MB.")
    text = _decode(path, data)
    if "\0" in text:
        raise InputError(f"{path}: is not a text file. Save it as plain text.")
    # The same name, typed on two systems, must be the same name; and a space is a space.
    text = unicodedata.normalize("NFC", text).replace("\xa0", " ")
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")


def _decode(path: Path, data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    start = data[:400]
    if encoding == "utf-8" and start.count(0) > len(start) // 4:  # UTF-16 without its mark
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8" or b"\0" in data:
            raise InputError(f"{path}: is not a text file, or is cut short.") from None
        line = data.count(b"\n", 0, error.start) + 1
    # Keys, numbers and units are ASCII in every code page, so only a name's spelling is at stake.
    notice(f"{path}: line {line} is not UTF-8, so the file was read as Windows-1252.")
    return data.decode("cp1252", errors="replace")
