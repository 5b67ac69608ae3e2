"""Runs the firmware on a capture. The unit starts uncalibrated, and calibrates itself from it."""

from collections.abc import Iterator
from dataclasses import replace

from crossbuck.errors import InputError
from crossbuck.rig.capture import CaptureFeed
from crossbuck.rig.desktop import DesktopStation
from crossbuck.rig.records import Record, Recorder
from crossbuck.rig.simulation import Observer
from crossbuck.rig.station import Response
from crossbuck.site.scenario import Crossing
from crossbuck_fw.frame import FRAMES_A_SECOND, frames
from crossbuck_fw.service import store
from crossbuck_fw.service.lines import seal, unseal
from crossbuck_fw.service.settings import Settings

_ALONE = {
    **dict.fromkeys(("second_receiver", "uax_west", "uax_east", "bidax", "link_relay"), "off"),
    **dict.fromkeys(("uax_west_from", "uax_east_from"), "none"),
    **dict.fromkeys(("line_speed", "switch_address"), "0"),
}
_LONGEST_SURVEY_S = 3600
_SPARE_FRAMES = 5  # for the command to start
_MOST_WAITED_FRAMES = 300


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
    clear_s = min(clear_s, _LONGEST_SURVEY_S)
    typed = seal("1", f"calibrate clear {clear_s - 0.1:.1f}") + seal("2", "calibrate save")
    surveyed = min(capture.frames, frames(clear_s) + _SPARE_FRAMES)
    saved = False
    held: list[Record] = []  # until the calibration is known to be good
    try:
        for frame in range(1, capture.frames + 1):
            response = station.step(frame, typed=typed if frame == 1 else b"")
            saved = saved or _is_saved(response, capture, clear_s)
            # The capture waits while the unit works its calibration out, and stores it.
            for _ in range(_MOST_WAITED_FRAMES if frame == surveyed else 0):
                if saved:
                    break
                response = station.step(frame)
                saved = _is_saved(response, capture, clear_s)
            t = frame / FRAMES_A_SECOND
            held += recorder.changes(t if frame > 1 else 0.0, response)
            if observe:
                observe(t, crossing, response)
            if frame >= surveyed:
                yield from held
                held = []
    finally:
        station.close()
    if capture.missing_s:
        raise InputError(
            f"{capture.path}: is truncated: it ends at {capture.frames / FRAMES_A_SECOND:.1f} s, "
            f"{capture.missing_s:.1f} s before its header says. The part that is there was replayed."
        )


def _is_saved(response: Response, capture: CaptureFeed, clear_s: float) -> bool:
    answers = dict(filter(None, map(unseal, response.printed.splitlines())))
    for text in answers.values():
        if text.startswith("error"):
            cause = "it is clipped" if capture.first_clipped_s else text.removeprefix("error: ")
            raise InputError(
                f"{capture.path}: cannot calibrate on the first {clear_s:g} s: {cause}."
            )
    return "2." in answers
