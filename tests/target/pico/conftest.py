"""A boot costs most of a minute. So each Pico boots once, and each test gets a fork of it."""

import os
import traceback

import pytest
from conftest import lacking

from crossbuck.emulator.debug import idle, with_mailbox
from crossbuck.errors import DeviceError
from crossbuck.flashing.boards import PICO
from crossbuck.flashing.bundle import bundle
from crossbuck.rig import runtimes
from crossbuck.rig.simulation import stored_files
from support import crossing, scenario
from support.commands import command, emulate  # noqa: F401
from support.pico import Bench

BOOTED_ONCE = {"unit", "prompt", "drivers"}
READY_S = 10
WRAP_S = 10.35


@pytest.hookimpl(tryfirst=True)
def pytest_pyfunc_call(pyfuncitem):
    if not BOOTED_ONCE & set(pyfuncitem.fixturenames):
        return None
    reader, writer = os.pipe()
    if not (child := os.fork()):
        try:
            wanted = pyfuncitem._fixtureinfo.argnames
            pyfuncitem.obj(**{name: pyfuncitem.funcargs[name] for name in wanted})
            os._exit(0)
        except BaseException:
            os.write(writer, traceback.format_exc()[-8000:].encode())
        finally:
            os._exit(1)
    os.close(writer)
    with os.fdopen(reader) as pipe:
        failure = pipe.read()
    if os.waitpid(child, 0)[1]:
        pytest.fail(failure, pytrace=False)
    return True


@pytest.fixture(scope="session", autouse=True)
def pico_runtime():
    try:
        return runtimes.pico_image()
    except DeviceError as error:
        lacking(str(error))


@pytest.fixture(scope="session")
def unit():
    """Commissioned and clear, just before ticks_us, ticks_ms and the timer's low word all wrap."""
    site = scenario(crossing(pickup_delay=2, island_pickup=1))
    bench = Bench(site, with_mailbox(bundle(PICO)) | stored_files(site, site.crossings[0]))
    bench.pico.chip.timer._epoch_nanos = WRAP_S * 1e9 - 2**30 * 1e6
    bench.run(READY_S)
    assert bench.road.up
    assert not bench.faults
    return bench


@pytest.fixture(scope="session")
def prompt():
    """The firmware's files are there, but nothing has been run."""
    return idle()


@pytest.fixture(scope="session")
def drivers():
    """The prompt, with `board` started on every terminal that there is."""
    prompt = idle()
    prompt.run("""
        import micropython, time
        from board.driver import Pico
        from crossbuck_fw.service.settings import Settings
        from crossbuck_fw.wiring import Wiring
        wiring, settings = Wiring(), Settings()
        wiring.outputs, wiring.inputs, wiring.ports, wiring.second_receiver = 255, 15, 3, True
        settings.wiring = lambda: wiring
        board = Pico("test")
        board.start(settings)
    """)
    return prompt
