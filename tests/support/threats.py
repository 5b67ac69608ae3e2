"""What can befall a message on a closed wire (EN 50159). CPython and MicroPython both run these.

DANGER stands for a permissive message that must not be believed.
"""

from crossbuck_boards.desktop.driver import DesktopBoard
from crossbuck_fw.link import packet
from crossbuck_fw.link.link import EAST_PORT, WEST_PORT, Link
from crossbuck_fw.service.settings import Settings
from crossbuck_fw.viper import micropython

SAFE, DANGER, TIMEOUT = 2, 5, 25


class End:
    """A Link, on a board whose UARTs are two queues. Its frame runs with the heap locked."""

    def __init__(self, address, other, ticket=None, **settings):
        self.port = EAST_PORT if address < other else WEST_PORT
        side = "uax_east_from" if address < other else "uax_west_from"
        settings.update({"address": str(address), side: str(other)})
        self.board = DesktopBoard("", "", [1, 1, 0, 0])
        self.link = Link(Settings(settings), self.board)
        if ticket is not None:
            self.link._ticket = ticket
        self.peer = self.link.peer(other, self.port)

    def frame(self, arriving=b""):
        self.board.pass_link(self.port, arriving)
        micropython.heap_lock()
        self.link.receive(0)
        self.link.send()
        micropython.heap_unlock()
        return self.board.take_sent(self.port)


class Wire:
    """`a` talks and `b` listens. All that `a` has sent is kept, for playing back."""

    def __init__(self, ticket=None):
        self.a, self.b = End(1, 2, ticket), End(2, 1, ticket)
        self.sent, self.heard = [], []
        self._to_a = self._to_b = b""
        self._said = 0

    def run(self, frames, say=None, tamper=None):
        """Returns what `b` believed in each frame: a message's first byte, or None for silence."""
        first = len(self.heard)
        for _ in range(frames):
            if say is not None:
                self._said = say() if callable(say) else say
            self.a.peer.told[0] = self._said
            arriving = tamper(self._to_b) if tamper else self._to_b
            self._to_b, self._to_a = self.a.frame(self._to_a), self.b.frame(arriving)
            self.sent.append(self._to_b)
            self.heard.append(self.b.peer.heard[0] if self.b.peer.fresh else None)
            assert self.b.peer.fresh or not any(self.b.peer.heard)
        return self.heard[first:]


def _talking(ticket=None):
    """Returns the wire, saying SAFE, and packets of DANGER that were good a moment ago."""
    wire = Wire(ticket)
    assert wire.run(12, DANGER)[-1] == DANGER
    recorded = [data for data in wire.sent if data]
    assert wire.run(3, SAFE)[-1] == SAFE
    return wire, recorded


def _altered(data, at, value):
    """With its CRC made good again, as another unit's packet would have it."""
    data = bytearray(data)
    if data:
        data[at], data[packet.MESSAGE_AT] = value, DANGER
        packet.seal(data)
    return bytes(data)


def repetition_is_ignored():
    wire, recorded = _talking()
    assert set(wire.run(60, tamper=lambda data: data + recorded[-1])) == {SAFE}


def repetition_does_not_keep_a_dead_link_alive():
    wire = Wire()
    wire.run(12, DANGER)
    last = [data for data in wire.sent if data][-1]
    assert set(wire.run(100, tamper=lambda _: last)[TIMEOUT:]) == {None}


def deletion_of_a_few_packets_is_ridden_out():
    wire, _ = _talking()
    assert set(wire.run(12, tamper=lambda _: b"") + wire.run(30)) == {SAFE}


def deletion_of_all_is_silence_within_the_timeout():
    wire, _ = _talking()
    assert wire.run(TIMEOUT, tamper=lambda _: b"")[-1] is None
    assert wire.run(12)[-1] == SAFE


def insertion_of_noise_loses_no_packet():
    wire, _ = _talking()
    noise = bytes([packet.START, packet.VERSION, 0, 255] * 9)
    assert set(wire.run(60, tamper=lambda data: noise + data + noise[:7])) == {SAFE}


def resequencing_never_brings_back_an_older_message():
    wire, held = Wire(), []
    wire.run(12, 0)

    def swap(data):
        held.append(data)
        return held.pop() + held.pop() if len(held) == 2 else b""

    heard = wire.run(60, lambda: len(wire.sent), swap)
    assert heard == sorted(heard)
    assert heard[-1] > 60


def corruption_of_any_one_bit_is_caught():
    for bit in range(8 * packet.SIZE):
        wire, _ = _talking()

        def flip(data, bit=bit):
            data = bytearray(data)
            if data and data[packet.MESSAGE_AT] == DANGER:
                data[bit // 8] ^= 1 << bit % 8
            return bytes(data)

        assert set(wire.run(3, DANGER, flip)) == {SAFE}


def delay_past_the_timeout_is_silence_though_every_packet_comes_in_order():
    wire, queue = Wire(), [b""] * TIMEOUT

    def late(data):
        queue.append(data)
        return queue.pop(0)

    assert set(wire.run(200, DANGER, late)) == {None}


def masquerade_by_another_unit_or_line_is_ignored():
    for at in (packet.SOURCE_AT, packet.DESTINATION_AT, packet.LINE_AT, packet.LINE_AT + 1):
        wire, _ = _talking()
        heard = wire.run(30, tamper=lambda data, at=at: _altered(data, at, 9))
        assert DANGER not in heard
        assert heard[-1] is None


def masquerade_by_its_own_reflection_is_ignored():
    end, data = End(2, 1), b""
    for _ in range(60):
        data = end.frame(data)
        assert not end.peer.fresh


def a_gap_of_400_ms_in_mid_packet_loses_nothing():
    for cut in range(1, packet.SIZE):
        wire, _ = _talking()
        wire.run(1, 9)
        data = wire.sent[-1]
        wire.run(1, tamper=lambda _, data=data, cut=cut: data[:cut])
        assert wire.run(4, tamper=lambda _: b"") == [SAFE] * 4
        assert wire.run(1, tamper=lambda _, data=data, cut=cut: data[cut:]) == [9]


def a_recording_is_not_believed_after_the_listener_reboots():
    wire, recorded = _talking()
    wire.b = End(2, 1)
    heard = wire.run(60, tamper=lambda _: recorded[len(wire.sent) % len(recorded)])
    assert set(heard) == {None}
    assert wire.run(12)[-1] == SAFE


def a_talker_that_reboots_is_heard_again_soon_after_the_timeout():
    wire, _ = _talking()
    wire.a = End(1, 2)
    assert wire.run(TIMEOUT + 10, 9)[-1] == 9


def tickets_wrap_without_a_break():
    wire, recorded = _talking(packet.TICKET_MASK - 20)
    assert set(wire.run(60, tamper=lambda data: data + recorded[-1])) == {SAFE}


NAMES = sorted(
    name for name, value in dict(globals()).items() if callable(value) and name.count("_") > 1
)

if __name__ == "__main__":
    for name in NAMES:
        globals()[name]()
        print(name)
