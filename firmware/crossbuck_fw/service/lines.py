"""Checked lines: `#TAG TEXT*CRC`, where CRC is the CRC-32 of all between `#` and `*`, in hex."""

from binascii import crc32


def seal(tag: str, text: str) -> bytes:
    body = (tag + " " + text).encode()
    return b"#" + body + ("*%08X\r\n" % crc32(body)).encode()


def unseal(line: bytes) -> "tuple[str, str] | None":
    """The tag and the text, or None if this is not a whole checked line."""
    line = line.rstrip(b"\r\n")
    body = line[1:-9]
    if line[:1] != b"#" or line[-9:].upper() != ("*%08X" % crc32(body)).encode():
        return None
    words = (text_of(body) or "").split(" ", 1)
    return (words[0], words[1]) if len(words) == 2 else None


def text_of(data: bytes) -> "str | None":
    """None unless it is UTF-8. MicroPython alone would pass surrogates and overlong forms."""
    try:
        text = data.decode()
    except UnicodeError:
        return None
    if len(text) == len(data):
        return text
    codes = [code for code in map(ord, text) if code < 0xD800 or 0xE000 <= code < 0x110000]
    return text if "".join(map(chr, codes)).encode() == data else None
