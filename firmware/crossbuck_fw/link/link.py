"""Exchanges messages with other units, and believes one only while it is proved fresh.

Each packet carries the sender's ticket, and echoes the newest ticket that it has had from the
receiver. A message is as old as its echo, by the receiver's own clock. So no recording, delay or
reboot can make an old one look new, and the units need no common time.
"""

import os

from ..frame import frames
from ..permit import Permit
from ..viper import const
from . import packet
from .packet import MESSAGE_SIZE, SIZE, TICKET_MASK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..frame import Board
    from ..service.settings import Settings

WEST_PORT = const(0)
EAST_PORT = const(1)
_READ_A_FRAME = const(256)  # more than the line can carry
_REPEAT_FRAMES = const(3)  # an unchanged message is sent this often


class Peer:
    def __init__(self, address: int, port: int) -> None:
        self.address = address
        self.port = port
        self.heard = bytearray(MESSAGE_SIZE)  # all zeros unless `fresh`
        self.fresh = False
        self.told = bytearray(MESSAGE_SIZE)  # what is to be sent
        self.sent = bytearray(MESSAGE_SIZE)
        self.may_fall_silent = False  # as a rail-borne link does under a train
        self.ticket = self.echo = 0  # of the last packet that was believed
        self.to_echo = 0
        self.send_in = 0


class Link:
    UNSEALED = ("_fresh_bytes", "_buffers", "_out")  # the CRC guards these

    def __init__(self, settings: "Settings", board: "Board") -> None:
        self._board = board
        self._address, self._line = settings.address, settings.line_number
        self._relays = settings.link_relay
        self._timeout = frames(settings.link_timeout)
        self._ticket = int.from_bytes(os.urandom(4), "little") & TICKET_MASK
        self._age = 0  # of this boot, up to the timeout: no older ticket has been issued
        self._ports = settings.wiring().ports
        self._fresh_bytes = bytearray(_READ_A_FRAME)
        self._buffers = [bytearray(_READ_A_FRAME + SIZE) for _ in range(2)]
        self._held = [0, 0]
        self._out = bytearray(SIZE)
        self._silence = bytearray(MESSAGE_SIZE)
        self.peers: list[Peer] = []
        self.read = Permit()  # unless the link is read, what was last heard never grows old

    def peer(self, address: int, port: int) -> Peer:
        for known in self.peers:
            if (known.address, known.port) == (address, port):
                return known
        self.peers.append(Peer(address, port))
        return self.peers[-1]

    def any_lost(self) -> bool:
        for peer in self.peers:  # noqa: SIM110 - a generator would allocate
            if not peer.fresh and not peer.may_fall_silent:
                return True
        return False

    def receive(self, token: int) -> None:
        self._ticket = self._ticket + 1 & TICKET_MASK
        self._age = min(self._age + 1, self._timeout)
        for peer in self.peers:
            if peer.fresh and not self._is_recent(peer.echo):
                peer.fresh = False
                packet.copy(peer.heard, 0, self._silence, 0, MESSAGE_SIZE)
        for port in range(2):
            if self._ports >> port & 1:
                self._read(port)
        self.read.decide(token, True)

    def send(self) -> None:
        """A message's first byte gives it its meaning, and lasts one frame. So a stage that stops
        writing it leaves no permission standing."""
        out = self._out
        for peer in self.peers:
            peer.send_in -= 1
            if peer.send_in <= 0 or peer.told != peer.sent:
                peer.send_in = _REPEAT_FRAMES
                packet.put16(out, packet.LINE_AT, self._line)
                out[packet.SOURCE_AT], out[packet.DESTINATION_AT] = self._address, peer.address
                packet.put_ticket(out, packet.TICKET_AT, self._ticket)
                packet.put_ticket(out, packet.ECHO_AT, peer.to_echo)
                packet.copy(out, packet.MESSAGE_AT, peer.told, 0, MESSAGE_SIZE)
                packet.copy(peer.sent, 0, peer.told, 0, MESSAGE_SIZE)
                packet.seal(out)
                self._board.send(peer.port, out)
            peer.told[0] = 0

    def _read(self, port: int) -> None:
        buffer, count = self._buffers[port], self._held[port]
        arrived = self._board.receive(port, self._fresh_bytes)
        packet.copy(buffer, count, self._fresh_bytes, 0, arrived)
        count += arrived
        at = packet.find(buffer, 0, count)
        while at <= count - SIZE:
            self._take(port, buffer, at)
            at = packet.find(buffer, at + SIZE, count)
        self._held[port] = count - at
        packet.copy(buffer, 0, buffer, at, count - at)

    def _take(self, port: int, data: bytearray, at: int) -> None:
        source, destination = data[at + packet.SOURCE_AT], data[at + packet.DESTINATION_AT]
        if packet.get16(data, at + packet.LINE_AT) != self._line or source == self._address:
            return
        if destination != self._address:
            if self._relays:
                packet.copy(self._out, 0, data, at, SIZE)
                self._board.send(1 - port, self._out)
            return
        for peer in self.peers:
            if peer.address == source and peer.port == port:
                self._believe(peer, data, at)

    def _believe(self, peer: Peer, data: bytearray, at: int) -> None:
        ticket = packet.get_ticket(data, at + packet.TICKET_AT)
        echo = packet.get_ticket(data, at + packet.ECHO_AT)
        if not peer.fresh:
            peer.to_echo = ticket  # answering costs nothing, and is how the two first meet
        elif not 0 < ticket - peer.ticket & TICKET_MASK <= 2 * self._timeout:
            return  # repeated, out of order, or from another boot
        if self._is_recent(echo):
            peer.ticket = peer.to_echo = ticket
            peer.echo, peer.fresh = echo, True
            packet.copy(peer.heard, 0, data, at + packet.MESSAGE_AT, MESSAGE_SIZE)

    def _is_recent(self, ticket: int) -> bool:
        return 0 < self._ticket - ticket & TICKET_MASK <= self._age
