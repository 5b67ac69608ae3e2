"""Decodes the bytes of a link, with the firmware's own packet layout."""

from collections.abc import Iterator
from dataclasses import dataclass

from crossbuck_fw.link import packet
from crossbuck_fw.logic import sight
from crossbuck_fw.logic.bidax import EASTERN, FORMS, HAS_SWITCH

_FLAGS = {
    packet.DAX_CLEAR: "dax-clear",
    packet.BIDAX_QUIET: "code-A",
    packet.BIDAX_TRAIN: "code-C",
    sight.BACKING: "backing",
    sight.VOUCHES: "vouches",
    sight.EMPTY: "empty",
    sight.ON_ISLAND: "on-island",
}
_REST_AT = packet.PAIR_SPACING_AT + 2


@dataclass(frozen=True)
class Packet:
    offset: int  # of its first byte, in all that was read
    skipped: int  # bytes before it that were no part of a good packet
    line: int
    source: int
    destination: int
    ticket: int
    echo: int
    flags: list[str]
    pair: str
    rest: str  # the rest of the message, in hexadecimal; empty if it is all zeros
    note: str

    def text(self) -> str:
        said = [" ".join(self.flags) or "-", self.pair and f"({self.pair})", self.rest]
        notes = [f"after {self.skipped} bad bytes" * bool(self.skipped), self.note]
        return (
            f"{self.offset:8}  line {self.line}  {self.source:3} > {self.destination:<3}"
            f"  ticket {self.ticket:07X}  echo {self.echo:07X}  "
            + " ".join(filter(None, said + [note and f"[{note}]" for note in notes]))
        )


class Decoder:
    def __init__(self) -> None:
        self._held = bytearray()
        self._offset = self._end_of_last = 0
        self._tickets: dict[tuple[int, int, int], int] = {}
        self.packets = 0

    @property
    def bad_bytes(self) -> int:
        return self._offset + len(self._held) - self.packets * packet.SIZE

    def feed(self, data: bytes) -> Iterator[Packet]:
        self._held += data
        while (at := packet.find(self._held, 0, len(self._held))) <= len(self._held) - packet.SIZE:
            found = self._decode(self._held[at : at + packet.SIZE], self._offset + at)
            self._drop(at + packet.SIZE)
            self._end_of_last, self.packets = self._offset, self.packets + 1
            yield found
        self._drop(at)

    def _drop(self, count: int) -> None:
        del self._held[:count]
        self._offset += count

    def _decode(self, data: bytearray, offset: int) -> Packet:
        route = (
            packet.get16(data, packet.LINE_AT),
            data[packet.SOURCE_AT],
            data[packet.DESTINATION_AT],
        )
        ticket = packet.get_ticket(data, packet.TICKET_AT)
        ahead = ticket - self._tickets.get(route, ticket - 1) & packet.TICKET_MASK
        self._tickets[route] = ticket
        message = data[packet.MESSAGE_AT : packet.MESSAGE_AT + packet.MESSAGE_SIZE]
        return Packet(
            offset,
            offset - self._end_of_last,
            *route,
            ticket,
            packet.get_ticket(data, packet.ECHO_AT),
            [name for bit, name in _FLAGS.items() if message[0] & bit],
            _pair(message),
            message[_REST_AT:].hex() if any(message[_REST_AT:]) else "",
            _sequence_note(ahead),
        )


def _pair(message: bytearray) -> str:
    form = message[packet.PAIR_FORM_AT]
    kind = form & ~(EASTERN | HAS_SWITCH)
    if not form:
        return ""
    return (
        f"{FORMS[kind] if kind < len(FORMS) else 'unknown'} pair,"
        f" {'east' if form & EASTERN else 'west'} end,"
        f" {packet.get16(message, packet.PAIR_SPACING_AT)} ft"
        + ", switch"
        * bool(form & HAS_SWITCH)
    )


def _sequence_note(ahead: int) -> str:
    """`ahead` is the frames since the last packet on this route."""
    if ahead == 0:
        return "repeated"
    if ahead > packet.TICKET_MASK - 600:
        return "out of order"
    if ahead > 1 << 20:
        return "restarted"
    return f"{ahead / 10:g} s since the last" if ahead > 5 else ""
