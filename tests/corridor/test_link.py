import json
import os
import struct
import threading
import tty

import crcmod.predefined
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crossbuck.device.traffic import Decoder
from crossbuck_fw.link import packet
from support import threats
from support.threats import End, Wire

crc32c = crcmod.predefined.mkCrcFun("crc-32c")


@pytest.mark.parametrize("name", threats.NAMES)
def test_the_link_withstands(name):
    getattr(threats, name)()


@given(st.binary(min_size=packet.SIZE, max_size=packet.SIZE))
def test_the_crc_is_crcmods_crc_32c(data):
    data = bytearray(data)
    packet.seal(data)
    assert int.from_bytes(data[-4:], "little") == crc32c(bytes(data[:-4]))


def as_documented(ticket, echo, flags, source=1):
    body = struct.pack("<BBHBBIIBBH8x", 0xCB, 1, 1, source, 2, ticket, echo, flags, 1, 3000)
    return body + struct.pack("<I", crc32c(body))


def test_a_packet_built_from_the_docs_is_believed():
    end = End(2, 1)
    (ticket,) = struct.unpack_from("<I", end.frame(), 6)
    end.frame(as_documented(77, ticket, 4))
    assert bytes(end.peer.heard[:4]) == bytes([4, 1, 0xB8, 0x0B])


def test_a_relay_passes_on_only_good_packets_for_others_on_its_own_line():
    relay = End(5, 1, link_relay="on")
    good = as_documented(7, 0, 1)
    relay.frame(good + good[:-1] + b"\0" + as_documented(7, 0, 1, source=5))
    assert relay.board.take_sent(1) == good


def test_the_decoder_finds_the_same_packets_however_the_bytes_are_split():
    wire = Wire()
    wire.run(30, 1)
    data = b"\xcb\x01" + b"".join(wire.sent)
    whole, decoder = list(Decoder().feed(data)), Decoder()
    assert [found for byte in data for found in decoder.feed(bytes([byte]))] == whole
    assert (len(whole), decoder.bad_bytes) == (10, 2)


TRAFFIC = as_documented(5, 9, 2) + b"noise" + as_documented(8, 9, 20) * 2


@pytest.mark.parametrize("saved", [TRAFFIC, TRAFFIC.hex(" ").encode("utf-16")], ids=["raw", "hex"])
def test_link_decodes_a_recording(crossbuck, tmp_path, saved):
    (tmp_path / "wire").write_bytes(saved)
    lines = crossbuck("link", tmp_path / "wire").stdout.splitlines()
    assert "1 > 2" in lines[0]
    assert "code-C vouches (vital-io pair, west end, 3000 ft) [after 5 bad bytes]" in lines[1]
    assert "[repeated]" in lines[2]


def test_link_says_when_a_file_has_no_packets(crossbuck, tmp_path):
    (tmp_path / "wire").write_bytes(bytes(range(256)))
    assert "no packet" in crossbuck("link", tmp_path / "wire", status=2).stderr


def test_link_decodes_a_live_port(crossbuck):
    ours, theirs = os.openpty()
    tty.setraw(theirs)
    done = threading.Event()

    def talk():
        while not done.wait(0.1):
            os.write(ours, as_documented(5, 9, 3))

    talker = threading.Thread(target=talk)
    talker.start()
    try:
        said = crossbuck("link", "--port", os.ttyname(theirs), "--seconds", 1, "--json").stdout
    finally:
        done.set()
        talker.join()
        os.close(ours)
        os.close(theirs)
    assert json.loads(said.splitlines()[0])["flags"] == ["dax-clear", "code-A"]
