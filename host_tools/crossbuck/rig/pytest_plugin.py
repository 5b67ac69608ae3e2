"""The `rig` fixture, which pytest finds wherever Crossbuck is installed. docs/rig.md has an example.

Every pytest run loads this file, so the rest of Crossbuck loads only when the fixture is used.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from crossbuck.device.client import Client
    from crossbuck.rig.suite import Outcome


class Rig:
    def __init__(self, on: "Client | str") -> None:
        self._on = on

    def play(self, scenario: str | Path | dict[str, Any], crossing: str | None = None) -> "Outcome":
        """Plays a file, a shipped scenario or a file's tables. The test fails if an expectation does."""
        from crossbuck.rig import suite
        from crossbuck.site import library, load

        __tracebackhide__ = True
        if isinstance(scenario, dict):
            loaded = load.build_scenario(scenario, Path("scenario"))
        else:
            loaded = load.load_scenario(library.find(Path(scenario)))
        outcome = suite.play(loaded, self._on, crossing)
        if outcome.skipped:
            pytest.skip(f"a board cannot play {outcome.name}: {outcome.skipped}")
        if outcome.failures:
            pytest.fail("\n".join(f"{v.expected}: {v.failure}" for v in outcome.failures))
        return outcome


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("crossbuck", "the Crossbuck rig")
    group.addoption("--rig-port", metavar="PORT", help="play on the board at this serial port")
    group.addoption(
        "--rig-target",
        choices=("host", "micropython", "pico", "esp32", "esp32s3"),
        default="host",
        help="what to play on when there is no --rig-port",
    )


@pytest.fixture(scope="session")
def rig(pytestconfig: pytest.Config) -> Iterator[Rig]:
    """Plays scenarios on the board at --rig-port, or else on --rig-target."""
    from crossbuck.device.client import connect

    port = pytestconfig.getoption("rig_port")
    if not port:
        yield Rig(pytestconfig.getoption("rig_target"))
        return
    with connect(port) as client:
        yield Rig(client)
