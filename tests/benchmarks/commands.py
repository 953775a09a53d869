"""The commands, timed from outside."""

import statistics

from timing import DYNCOVER, row, wall_seconds

PARALLEL = {
    "search": "search bhn --updates 300000",
    "explore": "explore bch --nodes 6 --depth 12 --set alpha=2 --set beta=3",
}


def jobs():
    for name, arguments in PARALLEL.items():
        one, two = (wall_seconds([*DYNCOVER, *arguments.split(), "--jobs", n]) for n in "12")
        detail = f"`{arguments}`: {one:.0f} s and {two:.0f} s"
        yield row(f"`{name}`, one job over two", one / two, 1.7, detail, at_least=True)


def start_up():
    seconds = statistics.median(wall_seconds([*DYNCOVER, "--help"]) for _ in range(9))
    yield row("`dyncover --help`", seconds, 0.3, "", "s")
