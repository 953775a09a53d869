import copyreg
import importlib
import inspect
import pickle
import pkgutil
import sys

import pytest

from dyncover.errors import FileError
from dyncover_proofs.campaigns.parcels import WorkerError
from dyncover_proofs.campaigns.workers import workers
from dyncover_spec.errors import InputError, Violation

PACKAGES = ("dyncover_spec", "dyncover", "dyncover_proofs", "dyncover_cli")
SAMPLES = {int: 7, Violation: Violation("a.b", "c", "It holds.", 3, node="x", values={"w": "1"})}


def our_errors():
    for package in map(importlib.import_module, PACKAGES):
        for found in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            if not found.name.endswith("__main__"):
                importlib.import_module(found.name)
    kinds = [BaseException]
    for kind in kinds:
        kinds += type.__subclasses__(kind)
    return {x for x in kinds if x.__module__.partition(".")[0] in PACKAGES}


def examples_of(kind):
    if not inspect.isfunction(kind.__init__):
        return [kind("a message")]
    wanted = list(inspect.signature(kind.__init__).parameters.values())[1:]
    values = [(x, SAMPLES.get(x.annotation, f"the {x.name}")) for x in wanted]
    return [
        kind(
            *(value for x, value in given if x.kind is not x.KEYWORD_ONLY),
            **{x.name: value for x, value in given if x.kind is x.KEYWORD_ONLY},
        )
        for given in (values, [(x, value) for x, value in values if x.default is x.empty])
    ]


def test_every_error_of_ours_survives_pickling(monkeypatch):
    kinds = our_errors()
    assert {FileError, WorkerError} < kinds
    for error in (x for kind in kinds for x in examples_of(kind)):
        # Importing Dask registers a reducer for every exception, which would hide a fault.
        monkeypatch.delitem(copyreg.dispatch_table, type(error), raising=False)
        error.add_note("a note")
        copy = pickle.loads(pickle.dumps(error))
        assert (type(copy), str(copy), vars(copy)) == (type(error), str(error), vars(error))


@pytest.fixture(scope="module")
def start():
    with workers(2, None) as start:
        yield start


TWO_PARTS = """
import __main__
class Odd(ValueError):
    __module__ = "__main__"
    def __init__(self, a, b): super().__init__(f"{a} and {b}")
__main__.Odd = Odd
raise Odd(1, 2)
"""


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("raise SystemExit(0)", "ended with SystemExit: 0"),
        ("raise KeyboardInterrupt", "ended with KeyboardInterrupt"),
        ("raise ValueError('held', (x for x in ()))", r"ValueError: \('held'"),
        ("class Own(Exception): pass\nraise Own('mine')", "Own: mine"),
        ("class Mute(Exception): __str__ = None\nraise Mute", "ended with Mute"),
        (TWO_PARTS, "Odd: 1 and 2"),
    ],
    ids=["exit", "interrupt", "argument", "local", "mute", "constructor"],
)
def test_an_error_that_cannot_travel_is_described(start, code, message):
    with pytest.raises(WorkerError, match=message):
        start(exec, code, {})()
    assert start(pow, 2, 5)() == 32


def test_a_result_that_cannot_travel_is_an_error(start):
    with pytest.raises(TypeError, match="generator"):
        start(eval, "(x for x in ())", {})()


def test_an_error_of_ours_arrives_as_itself(start):
    code = "from dyncover.errors import FileError\nraise FileError('a.py', 'wrong', 4)"
    with pytest.raises(InputError, match=r"^a\.py, line 4: wrong$") as caught:
        start(exec, code, {})()
    assert caught.type is FileError


def test_a_worker_prints_numbers_as_long_as_its_parent_does(start):
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(9000)
    try:
        assert len(start(str, 10**8000)()) == 8001
    finally:
        sys.set_int_max_str_digits(before)
