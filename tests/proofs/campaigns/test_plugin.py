import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from dyncover.errors import FileError
from dyncover_proofs.campaigns.limits import Stopped
from dyncover_proofs.campaigns.plugin import Plugin
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.campaigns.workers import workers

CLASS = "from dyncover import BCH\nclass Own(BCH):\n    def fix_dirty(self): pass\n"


def test_no_thread_sees_half_a_plugin(monkeypatch):
    gate = SimpleNamespace(reached=threading.Event(), open=threading.Event())
    monkeypatch.setitem(sys.modules, "gate", gate)
    plugin = Plugin("own.py", f"import gate\ngate.reached.set()\ngate.open.wait()\n{CLASS}")
    with ThreadPoolExecutor(2) as threads:
        first = threads.submit(plugin.algorithm, "bch")
        gate.reached.wait()
        second = threads.submit(plugin.algorithm, "bch")
        threading.Timer(0.1, gate.open.set).start()
    assert first.result() is second.result()
    assert second.result().__name__ == "Own"


def test_a_load_that_was_stopped_leaves_no_half(monkeypatch):
    monkeypatch.setitem(sys.modules, "gate", SimpleNamespace(stops=[Stopped("now")]))
    plugin = Plugin("own.py", f"import gate\nif gate.stops: raise gate.stops.pop()\n{CLASS}")
    with pytest.raises(Stopped):
        plugin.load()
    assert plugin.algorithm("bch").__name__ == "Own"


@pytest.fixture(scope="module")
def start():
    with workers(2, None) as start:
        yield start


@pytest.mark.parametrize(
    ("elsewhere", "message"),
    [
        ("del Own", r"runs BCH\(.*not Own\(BCH\) overriding fix_dirty"),
        ("del Own.fix_dirty", r"runs Own\(BCH\) overriding nothing, not"),
    ],
)
def test_a_worker_must_come_to_the_same_class(start, elsewhere, message):
    plugin = Plugin("own.py", f"{CLASS}import sys\nif 'pytest' not in sys.modules: {elsewhere}")
    with pytest.raises(FileError, match=message):
        start(repr, Subject.of("bch", plugin=plugin))()


def test_a_worker_must_have_the_same_statements(start):
    subject = Subject.of("bch", plugin=Plugin("own.py", CLASS))
    assert start(repr, subject)() == repr(subject)
    # A real one would stay registered for all later tests.
    vars(subject)["_likeness"] = subject._likeness._replace(clauses=("mine.one/small",))
    with pytest.raises(FileError, match=r"lacks mine\.one/small"):
        start(repr, subject)()


def test_a_worker_must_import_the_same_text(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "own_steps.py").write_text("STEP = 1")
    subject = Subject.of("bch", plugin=Plugin("own.py", f"from own_steps import STEP\n{CLASS}"))
    (tmp_path / "own_steps.py").write_text("STEP = 22")
    with workers(2, None) as start, pytest.raises(FileError, match="the module own_steps"):
        start(repr, subject)()
