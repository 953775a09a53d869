"""Holds each task of `verify` to the sources that its entry in the cache is keyed by."""

import gc
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from types import FunctionType

from dyncover_proofs.ledger import agenda, evidence  # noqa: F401
from dyncover_proofs.ledger.caching.sources import PACKAGES, Sources, papers_named


class Trespass(BaseException):
    """A task ran another paper's code, so a change to that code would leave its result stale."""


@cache
def _owners(file):
    package = next((x for x in PACKAGES if Path(file).is_relative_to(x)), None)
    return papers_named(str(Path(file).relative_to(package))) if package else set()


@cache
def _foreign_functions(paper):
    kin = Sources().kin[paper]
    every = (x for x in gc.get_objects() if type(x) is FunctionType)
    return [x for x in every if not _owners(x.__code__.co_filename) <= kin]


def _tripwire(*arguments, **options):
    raise __import__("fences").Trespass


@contextmanager
def fenced(paper):
    """Swapping code objects, unlike tracing calls, leaves the task as quick as it was."""
    codes = {x: x.__code__ for x in _foreign_functions(paper)}
    for function, code in codes.items():
        places = {"co_filename": code.co_filename, "co_name": code.co_name}
        function.__code__ = _tripwire.__code__.replace(co_freevars=code.co_freevars, **places)
    try:
        yield
    finally:
        for function, code in codes.items():
            function.__code__ = code


def perform_fenced(task, perform=agenda.perform):
    with fenced(task.paper):
        return perform(task)
