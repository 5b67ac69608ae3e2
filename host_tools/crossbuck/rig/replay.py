"""Runs the firmware on a capture. The unit starts uncalibrated, and calibrates itself from it."""

from collections.abc import Iterator
from dataclasses import replace

from crossbuck.errors import InputError
from crossbuck.rig.capture import CaptureFeed
from crossbuck.rig.desktop import DesktopStation
from crossbuck.rig.records import Record, Recorder
from crossbuck.rig.simulation import Observer
from crossbuck.site.scenario import Crossing
from crossbuck_fw.frame import FRAMES_A_SECOND
from crossbuck_fw.service import store
from crossbuck_fw.service.lines import seal, unseal
from crossbuck_fw.service.settings import Settings

_ALONE = {
    **dict.fromkeys(("second_receiver", "uax_west", "uax_east", "bidax", "link_relay"), "off"),
    **dict.fromkeys(("uax_west_from", "uax_east_from"), "none"),
    **dict.fromkeys(("line_speed", "switch_address"), "0"),
}


def replay(
    capture: CaptureFeed,
    crossing: Crossing,
    clear_s: float,
    target: str,
    observe: Observer | None = None,
) -> Iterator[Record]:
    # A capture holds nothing of the neighbours or a second receiver, so the unit does without them.
    alone = Settings(crossing.settings.texts() | _ALONE)
    crossing = replace(crossing, settings=alone)
    files = {store.FILE: store.encode(alone, None)}
    station = DesktopStation(capture, files, target == "micropython")
    recorder = Recorder(crossing)
    typed = seal("1", f"calibrate clear {min(clear_s, 3600) - 0.1:.1f}") + seal(
        "2", "calibrate save"
    )
    held: list[Record] | None = []  # until the calibration is known to be good
    try:
        for frame in range(1, capture.frames + 1):
            response = station.step(frame, typed=typed if frame == 1 else b"")
            t = frame / FRAMES_A_SECOND
            records = recorder.changes(t if frame > 1 else 0.0, response)
            if observe:
                observe(t, crossing, response)
            if held is None:
                yield from records
                continue
            held += records
            for tag, text in filter(None, map(unseal, response.printed.splitlines())):
                if text.startswith("error"):
                    cause = (
                        "it is clipped" if capture.first_clipped_s else text.removeprefix("error: ")
                    )
                    raise InputError(
                        f"{capture.path}: cannot calibrate on the first {clear_s:g} s: {cause}."
                    )
                if tag == "2." and held is not None:
                    yield from held
                    held = None
        yield from held or ()
    finally:
        station.close()
    if capture.missing_s:
        raise InputError(
            f"{capture.path}: is truncated: it ends at {capture.frames / FRAMES_A_SECOND:.1f} s, "
            f"{capture.missing_s:.1f} s before its header says. The part that is there was replayed."
        )
