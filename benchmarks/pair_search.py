"""The searches of a Bi-DAX pair's state machines, in full."""

from benchmarks import pair_moves, pair_timers, require, table
from benchmarks.pair_model import FORMS


def measure() -> str:
    release, timers, moves = pair_timers.RELEASE_FRAMES, [], []
    for form, switched in [*[(form, False) for form in FORMS], ("vital-io", True)]:
        life = pair_timers.longest_life(form, switched)
        require(life < release, f"no {form} stick outlives its release time")
        rest, pairs = ("", "") if switched else pair_timers.time_to_rest(form)
        states = len(pair_timers.reachable(form, switched))
        timers.append((form + ", with a switch" * switched, states, life, pairs, rest))
    for form in FORMS:
        for name, line in pair_moves.LINES.items():
            alone, few = pair_moves.withheld(form, line, trains=1, faults=True)
            both, many = pair_moves.withheld(form, line, trains=2, faults=False)
            require(not alone, f"one train never loses its DAX on {form}")
            met = all(pair_moves.is_a_meet(states, line) for states in both.values())
            require(met, f"two trains lose a DAX on {form} only in a meet")
            moves.append((form, name, few, len(alone), many, len(both)))
            for kind, example in (alone | both).items():
                print(f"{form}, {name}: {kind}: {pair_moves.story(example)}")
    lasts = f"Longest life, with a release time of {release}"
    kinds = "Kinds of lost DAX"
    return "\n\n".join(
        [
            table(("Form", "States of one end", lasts, "Pairs", "Until both are clear"), timers),
            table(
                ("Form", "Approaches", "States, one train", kinds, "States, two trains", kinds),
                moves,
            ),
        ]
    )
