import sys
import time
from pathlib import Path

from dyncover.runs.runner import Request
from dyncover.streams.readers.detection import choose_format
from dyncover.streams.readers.source import Hints, Source
from dyncover_proofs.campaigns.subject import Subject

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
COMMAND = [sys.executable, "-m", "dyncover_cli"]


def subject(name, preset=None, reading="repaired", **settings):
    return Subject.of(name, Request(preset, reading, settings))


def dawdle(folder):
    """A task for a worker, which can import this module but not a test's."""
    (folder / "started").touch()
    for _ in range(6000):
        time.sleep(0.01)
    (folder / "finished").touch()


def read(path, content, format=None, **hints):
    """The format that a file with this content is given, and its records as text."""
    chosen, records, _ = examine(path, content, format, **hints)
    return chosen, [str(record) for record in records]


def examine(path, content, format=None, **hints):
    """The format's name, the records, and the source with its notes."""
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    source = Source(path, hints=Hints(**hints))
    chosen = choose_format(source, format)
    return chosen.name, list(chosen.read(source)), source
