"""The vital gate chain: a changing token passes each permission in series.

Each gate that is open multiplies the token by its own key, modulo a prime; one that is shut gives
zero, which no later gate can undo. An output is renewed only when the product that arrives is the
one worked out when the chain was built, so a gate that is passed twice or not at all also drops it.
"""

from ..faults import SEQUENCE
from ..viper import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..permit import Permit

_PRIME = const(32749)  # the product of two residues is still a small integer
_GENERATOR = const(2)  # a primitive root: the token takes every value from 1 to _PRIME - 1


class Gate:
    def __init__(self, permit: "Permit", key: int) -> None:
        self.permit = permit
        self.key = key

    def carry(self, signal: int, token: int) -> int:
        return signal * self.key % _PRIME if self.permit.held == token else 0


class Output:
    def __init__(self, bit: int, permits: "list[Permit]") -> None:
        self.bit = bit
        self.gates = [Gate(permit, 3 + 2 * place) for place, permit in enumerate(permits)]
        self.signature = 1
        for gate in self.gates:
            self.signature = self.signature * gate.key % _PRIME


class Chain:
    def __init__(self) -> None:
        self.token = 1
        self.faults = 0
        self.outputs: list[Output] = []
        self._permits: list[Permit] = []

    def add(self, bit: int, permits: "list[Permit]") -> None:
        """Output `bit` gets its wave while every one of `permits` is granted."""
        row = Output(bit, permits)
        # Rows share the gates that they have in common, to spare the heap.
        for other in self.outputs:
            for place, gate in enumerate(other.gates[: len(permits)]):
                if gate.permit is permits[place]:
                    row.gates[place] = gate
        self.outputs.append(row)
        self._permits += [permit for permit in permits if permit not in self._permits]

    def require(self, permit: "Permit") -> None:
        """For a stage that permits nothing itself, but must run once in each frame."""
        self._permits.append(permit)

    def begin(self) -> int:
        self.token = self.token * _GENERATOR % _PRIME
        return self.token

    def finish(self) -> int:
        """The outputs that this frame's token has reached."""
        token = self.token
        reached = 0
        for output in self.outputs:
            signal = token
            for gate in output.gates:
                signal = gate.carry(signal, token)
            if signal and signal == token * output.signature % _PRIME:
                reached |= output.bit
        for permit in self._permits:
            if abs(permit.held) != token:
                self.faults = SEQUENCE  # until reboot: a program that went astray is not trusted
            permit.held = 0
        return 0 if self.faults else reached
