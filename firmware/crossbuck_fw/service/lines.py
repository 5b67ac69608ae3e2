"""Checked lines: `#TAG TEXT*CRC`, where CRC is the CRC-32 of all between `#` and `*`, in hex."""

from binascii import crc32


def seal(tag: str, text: str) -> bytes:
    body = (tag + " " + text).encode()
    return b"#" + body + ("*%08X\r\n" % crc32(body)).encode()


def unseal(line: bytes) -> "tuple[str, str] | None":
    """The tag and the text, or None if this is not a whole checked line."""
    line = line.rstrip(b"\r\n")
    body = line[1:-9]
    if (
        line[:1] != b"#"
        or b" " not in body
        or line[-9:].upper() != ("*%08X" % crc32(body)).encode()
    ):
        return None
    try:
        tag, text = body.decode().split(" ", 1)
    except UnicodeError:
        return None
    return tag, text
