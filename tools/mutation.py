"""`make mutation` has mutmut damage logic/ and vital/ in every way that it knows, one at a time.

It fails on a mutant that passes tests/rules and is not explained in tests/rules/survivors.toml, and
on an explanation that no survivor needs. `make mutation ONLY="dax uax"` takes only those modules.
"""

import json
import os
import shutil
import subprocess
import sys
import tomllib
from collections import Counter
from collections.abc import Sequence
from contextlib import chdir
from pathlib import Path
from typing import NamedTuple

import tomli_w

from benchmarks import ROOT, filled, table

FIRMWARE = ROOT / "firmware" / "crossbuck_fw"
STAGE = ROOT / "build" / "mutation"
EXPLAINED = ROOT / "tests" / "rules" / "survivors.toml"
FIGURES = ROOT / "docs" / "figures.md"
ROOMS = ("logic", "vital")
TESTS = ["tests/rules", "tests/vital/test_chain.py"]
UNUSED_PLUGINS = (
    "cacheprovider",
    "unraisableexception",
    "logging",
    "junitxml",
    "doctest",
    "unittest",
)
# mutmut's exit codes for a failed test, and for a mutant that never ends, which the watchdog would.
KILLED = (1, 3, 36, -24, 24, 152)


class Survivor(NamedTuple):
    """Named by what it says, so that an edit elsewhere in the file does not rename it."""

    function: str  # such as logic.dax.Dax.update
    line: str  # as mutated


def stage(modules: Sequence[Path]) -> None:
    """mutmut takes a module's name from its path, which must therefore begin with src/."""
    shutil.rmtree(STAGE, ignore_errors=True)
    skip = shutil.ignore_patterns("__pycache__")
    shutil.copytree(FIRMWARE, STAGE / "src" / FIRMWARE.name, ignore=skip)
    for folder in ("rules", "vital"):
        shutil.copytree(ROOT / "tests" / folder, STAGE / "tests" / folder, ignore=skip)
    mutmut = {
        "source_paths": ["src"],
        "only_mutate": [f"src/{path.relative_to(FIRMWARE.parent)}" for path in modules],
        "pytest_add_cli_args_test_selection": TESTS,
        # Each mutant starts pytest afresh, so that must be cheap. The token's test is 32,748 frames.
        "pytest_add_cli_args": [
            *("--noconftest", "--assert=plain", "--tb=no"),
            *(f"-pno:{plugin}" for plugin in UNUSED_PLUGINS),
            *("-k", "not the_token_takes_every_value"),
        ],
        "timeout_multiplier": 8.0,
        "use_git_change_detection": False,
    }
    tool = {"mutmut": mutmut, "pytest": {"ini_options": {"pythonpath": ["tests"]}}}
    (STAGE / "pyproject.toml").write_text(tomli_w.dumps({"tool": tool}))


def mutate(*options: str) -> None:
    command = [sys.executable, "-m", "mutmut", "run", *options]
    env = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    with (STAGE / "log").open("w") as log:
        if subprocess.run(command, cwd=STAGE, env=env, stdout=log, stderr=log).returncode:
            sys.exit(f"mutmut failed: see {log.name}. Do the tests pass with no mutant?")


def results(module: Path) -> tuple[int, list[Survivor]]:
    """How many mutants there were, and those not killed: one that no test reaches is among them."""
    source = Path("src") / module.relative_to(FIRMWARE.parent)
    with chdir(STAGE):
        from mutmut.mutation.diff_apply import get_diff_for_mutant

        codes = json.loads(Path(f"mutants/{source}.meta").read_text())["exit_code_by_key"]
        survivors = []
        for name in [name for name, code in codes.items() if code not in KILLED]:
            diff = get_diff_for_mutant(name, path=source).splitlines()[2:]
            added = [line[1:].strip() for line in diff if line.startswith("+")]
            function = name.removeprefix("crossbuck_fw.").partition("__mutmut_")[0]
            function = function.replace(".x_", ".").replace(".xǁ", ".").replace("ǁ", ".")
            survivors.append(Survivor(function, " ".join(added)))
    return len(codes), survivors


def explained(module: Path) -> Counter[Survivor]:
    return Counter(
        Survivor(entry["function"], line)
        for entry in tomllib.loads(EXPLAINED.read_text())["survivor"]
        if entry["function"].startswith(f"{module.parent.name}.{module.stem}.") and entry["reason"]
        for line in entry["lines"]
    )


def judge(modules: Sequence[Path]) -> tuple[str, list[str]]:
    """The table of counts, and what is wrong."""
    counts = {room: Counter[str]() for room in ROOMS}
    wrong = []
    for module in modules:
        generated, survivors = results(module)
        found, known = Counter(survivors), explained(module)
        wrong += [f"survived: {each.function}: {each.line}" for each in (found - known).elements()]
        wrong += [f"no such survivor: {each.function}: {each.line}" for each in known - found]
        counts[module.parent.name].update(
            Generated=generated,
            Killed=generated - len(survivors),
            Explained=(found & known).total(),
            Unexplained=(found - known).total(),
        )
    headings = ["Generated", "Killed", "Explained", "Unexplained"]
    rows = [[f"`{room}/`", *(counts[room][each] for each in headings)] for room in ROOMS]
    return table(["Mutants of", *headings], rows), wrong


def choose(names: Sequence[str]) -> list[Path]:
    modules = [path for room in ROOMS for path in sorted((FIRMWARE / room).glob("[!_]*.py"))]
    if unknown := set(names) - {path.stem for path in modules}:
        sys.exit(f"There is no module {', '.join(sorted(unknown))} in logic/ or vital/.")
    return [path for path in modules if not names or path.stem in names]


def main(names: Sequence[str]) -> None:
    modules = choose(names)
    stage(modules)
    print(f"Mutating {len(modules)} modules. Progress is in {STAGE / 'log'}", flush=True)
    mutate()
    counts, wrong = judge(modules)
    print(*wrong, counts, sep="\n")
    if not names:
        FIGURES.write_text(filled(FIGURES.read_text(), "mutation", counts))
    if wrong:
        sys.exit(f"Kill each survivor with a test, or bring {EXPLAINED.name} up to date.")


if __name__ == "__main__":
    main(sys.argv[1:])
