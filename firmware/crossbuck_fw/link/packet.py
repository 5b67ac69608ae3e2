"""The link's frame, as bytes. "Packet" keeps it apart from the unit's tenth-of-a-second frame."""

from array import array

from ..viper import const, micropython, ptr8, ptr16, zeros

SIZE = const(30)  # under the 32 bytes of UART FIFO that outlast a flash erase
START = const(0xCB)
VERSION = const(1)

# Where each field begins. Numbers are little-endian.
VERSION_AT = const(1)
LINE_AT = const(2)  # 2 bytes: the same in all the units of one installation
SOURCE_AT = const(4)
DESTINATION_AT = const(5)
TICKET_AT = const(6)  # 4 bytes: the sender's frame count, from a random start at each boot
ECHO_AT = const(10)  # 4 bytes: the newest ticket that the sender has had from the receiver
MESSAGE_AT = const(14)
MESSAGE_SIZE = const(12)
_CRC_AT = const(26)  # 4 bytes: CRC-32C of all before it

TICKET_MASK = const((1 << 28) - 1)

# The message. Byte 0 is flags, and none of them means anything when it is clear.
DAX_CLEAR = const(1)  # the receiver need not warn
BIDAX_QUIET = const(2)  # code A, or the Bi-DAX output de-energised
BIDAX_TRAIN = const(4)  # code C, or the Bi-DAX output energised
# Bits 3 to 6 are what a Bi-DAX unit says beside its code: see logic/sight.py.
PAIR_FORM_AT = const(1)  # how the sender believes the pair is made up
PAIR_SPACING_AT = const(2)  # 2 bytes: and how many feet apart


def _crc_table() -> "array[int]":
    """A CRC is linear, so 16 rows for each half of a byte do the work of 256. Each is in 16-bit
    halves, which are small integers on every port."""
    table = zeros("H", 64)
    for row in range(32):
        low, high = row if row < 16 else (row - 16) << 4, 0
        for _ in range(8):
            odd = low & 1
            low, high = low >> 1 | (high & 1) << 15, high >> 1
            if odd:
                low, high = low ^ 0x3B78, high ^ 0x82F6
        table[2 * row], table[2 * row + 1] = low, high
    return table


_TABLE = _crc_table()


@micropython.viper
def _crc(data: ptr8, at: int, table: ptr16, write: int) -> int:
    """Writes the CRC of the packet at `at`, or returns 1 if the one that it has is right."""
    low = high = 0xFFFF
    for k in range(_CRC_AT):
        low ^= data[at + k]
        lower = low << 1 & 30
        upper = low >> 3 & 30 | 32
        low = (low >> 8 | (high & 0xFF) << 8) ^ table[lower] ^ table[upper]
        high = high >> 8 ^ table[lower + 1] ^ table[upper + 1]
    low, high = low ^ 0xFFFF, high ^ 0xFFFF
    at += _CRC_AT
    if write:
        data[at] = low & 0xFF
        data[at + 1] = low >> 8
        data[at + 2] = high & 0xFF
        data[at + 3] = high >> 8
    if low == data[at] | data[at + 1] << 8 and high == data[at + 2] | data[at + 3] << 8:
        return 1
    return 0


@micropython.viper
def copy(to: ptr8, to_at: int, source: ptr8, at: int, count: int):  # type: ignore[no-untyped-def]
    """Front first, so it may move bytes down within one buffer."""
    for k in range(count):
        to[to_at + k] = source[at + k]


@micropython.viper
def _find_start(data: ptr8, at: int, end: int) -> int:
    while at < end and (data[at] != START or data[at + VERSION_AT] != VERSION):
        at += 1
    return at


def find(data: bytearray, at: int, count: int) -> int:
    """Where the next whole packet with a good CRC begins, from `at` on. If there is none, the result
    is past `count - SIZE`, and is where one might yet begin."""
    end = count - SIZE + 1
    at = _find_start(data, at, end)
    while at < end and not _crc(data, at, _TABLE, 0):
        at = _find_start(data, at + 1, end)
    return at


def seal(packet: bytearray) -> None:
    packet[0], packet[VERSION_AT] = START, VERSION
    _crc(packet, 0, _TABLE, 1)


def get16(data: bytearray, at: int) -> int:
    return data[at] | data[at + 1] << 8


def put16(data: bytearray, at: int, value: int) -> None:
    data[at], data[at + 1] = value & 0xFF, value >> 8 & 0xFF


def get_ticket(data: bytearray, at: int) -> int:
    return get16(data, at) | (get16(data, at + 2) & TICKET_MASK >> 16) << 16


def put_ticket(data: bytearray, at: int, ticket: int) -> None:
    put16(data, at, ticket)
    put16(data, at + 2, ticket >> 16)
