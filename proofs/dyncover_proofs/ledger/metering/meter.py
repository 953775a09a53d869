"""The lines that a call executes, and the bytes that it allocates or frees. Neither is a time."""

import sys
import tracemalloc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any, NamedTuple

from dyncover_proofs.campaigns.collector import collector_off

# A copy that replaces its original nets nothing, and a loop of such copies peaks no higher than
# one. So the peak is read again and again. Reading it at every line would take ten times as long.
_LINES_PER_LOOK = 64


class Usage(NamedTuple):
    lines: int
    bytes: int
    called: frozenset[str]  # functions, by name


@contextmanager
def tracking_memory() -> Iterator[None]:
    """A block is seen to be freed only if it was allocated in the same stretch of tracking."""
    was_on = tracemalloc.is_tracing()
    if not was_on:
        tracemalloc.start()
    try:
        yield
    finally:
        if not was_on:
            tracemalloc.stop()


def usage_of(call: Callable[[], object]) -> Usage:
    # The lines are counted down in small integers, since large ones would be allocated.
    looks, left, moved, held = 0, _LINES_PER_LOOK, 0, 0
    called: set[str] = set()

    def look() -> None:
        nonlocal moved, held
        now, peak = tracemalloc.get_traced_memory()
        moved, held = moved + (peak - held) + (peak - now), now
        tracemalloc.reset_peak()

    def on_line(frame: FrameType, event: str, argument: object) -> Any:
        nonlocal looks, left
        if event == "line":
            left -= 1
            if not left:
                looks, left = looks + 1, _LINES_PER_LOOK
                look()
        return on_line

    def on_call(frame: FrameType, event: str, argument: object) -> Any:
        called.add(frame.f_code.co_name)
        return on_line

    other = sys.gettrace()
    # The collector would free other people's garbage in the middle of the call.
    with collector_off(), tracking_memory():
        look()
        moved = 0
        sys.settrace(on_call)
        try:
            call()
        finally:
            sys.settrace(other)
        look()
    return Usage((looks + 1) * _LINES_PER_LOOK - left, moved, frozenset(called))
