"""Tells a user's code from ours."""

import sys
from types import FrameType

_OURS = ("dyncover", "dyncover_spec", "dyncover_proofs")


def is_users_module(name: str) -> bool:
    return name.partition(".")[0] not in _OURS


def is_users(thing: object) -> bool:
    """A decorator of ours gives its wrapper the module of what it wraps, and so may a user's."""
    own = getattr(thing, "__module__", None) or ""
    return any(map(is_users_module, (own, getattr(thing, "__globals__", {}).get("__name__", own))))


def is_user_running() -> bool:
    """Whether the module that is being executed is a user's."""
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_code.co_name != "<module>":
        frame = frame.f_back
    return frame is None or is_users_module(frame.f_globals.get("__name__", ""))
