"""Boots main.py in the working folder: `serve.py CHIP FROM_HOST TO_HOST RESET_CAUSE RTC_MEMORY`.

The console is standard input and output. Every tenth of a second, two pipes carry the rest:

Stimulus: the troubles; the pins that are energised; the ADC's pairs; each UART's bytes; and the
edges to come, each as a time, a pin and a level.
Response: a reset's cause, and the streams' rates; the RTC's memory; the pins whose relays would be up;
the DAC's pairs; each UART's bytes.
"""

import builtins
import os
import sys

import crossbuck_fw.unit  # noqa: F401 - first, since nested imports can exhaust the stack
from crossbuck_boards.desktop.exchange import pack, unpack, unwords, words
from crossbuck_boards.fake_esp32 import clock as time
from crossbuck_boards.fake_esp32 import machine, pcnt, rmt, silicon
from crossbuck_boards.fake_esp32.clock import clock
from crossbuck_boards.fake_esp32.i2s import streams
from crossbuck_boards.fake_esp32.uart import uarts

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_DROP_US = 70_000  # the relay driver's, at its quickest
_open = open


class Bench:
    def __init__(self, from_host: int, to_host: int) -> None:
        self._from_host, self._to_host = _open(from_host, "rb"), _open(to_host, "wb")
        self._erase_ms = 0
        self._silent_us: dict[int, int] = {}  # for each pin whose relay is up
        self._dropped: set[int] = set()
        self._outputs: list[tuple[int, silicon.Pad]] = []

    def watch_relays(self, us: int) -> None:
        for number, pad in self._outputs:
            if pad.channel():
                self._silent_us[number] = 0
            elif number in self._silent_us:
                self._silent_us[number] += us
                if self._silent_us[number] > _DROP_US:
                    del self._silent_us[number]
                    self._dropped.add(number)

    def listen(self) -> None:
        stimulus = unpack(self._from_host.read)
        if not stimulus:
            self._halt()
        clock.hang_ms, self._erase_ms, adc_stopped, stuck = unwords(stimulus[0])
        energised = unwords(stimulus[1])
        for number, pad in silicon.pads.items():
            pad.energised = number in energised
            pad.stuck = silicon.RMT_SIGNAL if number == stuck else None
        self._outputs = [
            (number, pad)
            for number, pad in silicon.pads.items()
            if (pad.drives and pad.reads) or number in self._silent_us
        ]
        edges = unwords(stimulus[5])
        pcnt.edges[:] = [(edges[k], edges[k + 1], edges[k + 2]) for k in range(0, len(edges), 3)]
        adc = streams[0]
        if adc:
            adc.stopped = bool(adc_stopped)
            adc.wire = bytearray(
                stimulus[2] if len(stimulus[2]) == len(adc.wire) else len(adc.wire)
            )
        for port, uart in enumerate(uarts[1:]):
            if uart:
                uart.arrive(stimulus[3 + port])

    def answer(self, reset_cause: int = 0) -> None:
        up = [] if reset_cause else [n for n in self._silent_us if n not in self._dropped]
        self._dropped = set()
        dac = streams[1]
        response = [
            words([reset_cause] + [stream.rate_hz if stream else 0 for stream in streams]),
            machine.state.rtc_memory,
            words(up),
            bytes(dac.wire) if dac and dac.pair_bytes == 4 else b"",
        ]
        self._to_host.write(pack(response + [uart.depart() if uart else b"" for uart in uarts[1:]]))

    def restart(self, cause: int) -> None:
        self.answer(cause)
        self._from_host.read(1)  # the host ends this process, and starts another
        self._halt()

    def _halt(self) -> None:
        """The host has gone. The program catches this exception too, but has no pipes to go on with."""
        self._from_host.close()
        self._to_host.close()
        raise SystemExit

    def open(self, path: str, mode: str = "r") -> "Any":
        """Each write erases a sector, during which neither Python nor an interrupt runs."""
        if mode[0] != "r":
            clock.interrupts = False
            clock.wait_us(1000 * self._erase_ms)
            clock.interrupts = True
        return _open(path, mode)


class Os:
    machine = "Generic module with " + sys.argv[1].upper()

    def uname(self) -> "Os":
        return self

    def __getattr__(self, name: str) -> "Any":
        return getattr(os, name)


def main() -> None:
    bench = Bench(int(sys.argv[2]), int(sys.argv[3]))
    machine.state.cause, machine.state.rtc_memory = int(sys.argv[4]), bytes.fromhex(sys.argv[5])
    machine.state.restart = bench.restart
    clock.on_step.append(bench.watch_relays)
    clock.on_interval += [bench.answer, bench.listen]
    fakes: dict[str, Any] = {"machine": machine, "esp32": rmt, "uctypes": silicon, "time": time}
    fakes["os"] = Os()
    sys.modules.update(fakes)
    builtins.open = bench.open  # type: ignore[assignment]
    bench.listen()
    __import__("main")
    while True:  # at MicroPython's prompt
        time.sleep_ms(100)


main()
