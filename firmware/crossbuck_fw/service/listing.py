"""The answer to `history`."""

from .history import STAMP_FIELDS, TRAIN_FIELDS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from .commands import Answer


def listed(records: "Iterator[str | None]", trains: bool, last: int) -> "Answer":
    heading = STAMP_FIELDS + (TRAIN_FIELDS if trains else ("event",))
    layout = "%4s %-20s %8s " + ("%9s %13s %10s %3s %7s %s" if trains else "%s")
    yield layout % heading
    recent: list[str] = []
    for record in records:
        fields = tuple((record or "").split(" ", len(heading) - 1))
        if record is None:
            yield None
        elif len(fields) == len(heading) and last:
            recent = (recent + [layout % fields])[-last:]
        elif len(fields) == len(heading):
            yield layout % fields
    yield from recent
