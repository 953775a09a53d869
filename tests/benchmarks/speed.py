"""Each algorithm on one long stream, beside the release."""

from functools import cache, partial

from timing import MAKERS, main_stream, per_update, remark, row
from trees import checkout, cpu_of_children, new_folder, release

UNCHECKED = {"bch": 1.5, "bk": 2, "bhi": 2, "bhi15": 2, "bhn": 2, "bmatching": None}
# For either tree, so it uses only what the release has.
_REPLAY = """
import sys, time, dyncover
rows = [line.split() for line in open(sys.argv[1])][1:]
stream = [(kind == "1", int(u), int(v)) for kind, u, v in rows]
del rows
structure = dyncover.{}(**{})
insert, delete, started = structure.insert, structure.delete, time.process_time()
for inserts, u, v in stream:
    (insert if inserts else delete)(u, v)
print(time.process_time() - started)
"""


@cache
def _stream_file():
    path, stream = new_folder() / "stream.seq", main_stream()
    lines = [f"{int(inserts)} {u} {v}" for inserts, u, v in stream]
    nodes = max(max(u, v) for _, u, v in stream) + 1
    path.write_text("\n".join([f"# {nodes} {len(stream)}", *lines, ""]))
    return path


def _run(name):
    settings = [f"--set={x}={value}" for x, value in MAKERS[name].keywords.items()]
    return ["run", _stream_file(), "--algorithm", name, *settings]


def _in_the_library(name, tree):
    program = _REPLAY.format(MAKERS[name].func.__name__, MAKERS[name].keywords)
    return float(tree.run("-c", program, _stream_file()))


def _as_a_command(words, tree):
    return cpu_of_children(tree.dyncover, *words)


def _beside_the_release(work, seconds_in, target, repeats):
    pairs = [(seconds_in(release()), seconds_in(checkout())) for _ in range(repeats)]
    then, now = sorted(pairs, key=lambda pair: pair[0] / pair[1])[repeats // 2]
    detail = f"{per_update(now, main_stream())}; the release {per_update(then, main_stream())}"
    if target is None:
        return remark(work, f"{then / now:.2f} ×", detail)
    return row(work, then / now, target, detail, at_least=True)


def unchecked():
    for name, target in UNCHECKED.items():
        library = partial(_in_the_library, name)
        yield _beside_the_release(f"`{name}` unchecked, in the library", library, target, 3)
        command = partial(_as_a_command, [*_run(name), "--check", "off"])
        yield _beside_the_release(f"`{name}`, `run --check off`", command, target, 3)


def checked():
    for name in MAKERS:
        command = partial(_as_a_command, [*_run(name), "--check", "step"])
        yield _beside_the_release(f"`{name}`, `run --check step`", command, 2, 3)


def logs():
    log = new_folder() / "events.jsonl"
    for name in MAKERS:
        checkout().dyncover(*_run(name), "--check", "off", "--events", log)
        command = partial(_as_a_command, ["check", log])
        yield _beside_the_release(f"`{name}`, `check` on its log", command, 2, 3)
