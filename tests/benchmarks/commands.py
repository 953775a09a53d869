"""The commands, timed from outside."""

import statistics

from timing import DYNCOVER, row, wall_seconds

PARALLEL = {
    "search": "search bhn --updates 200000",
    "explore": "explore bch --nodes 6 --set alpha=2 --set beta=3",
}


def jobs():
    for name, arguments in PARALLEL.items():
        command = [*DYNCOVER, *arguments.split(), "--jobs"]
        pairs = [[wall_seconds([*command, n]) for n in "12"] for _ in range(3)]
        one, two = sorted(pairs, key=lambda pair: pair[0] / pair[1])[1]
        detail = f"`{arguments}`: {one:.0f} s and {two:.0f} s"
        yield row(f"`{name}`, one job over two", one / two, 1.7, detail, at_least=True)


def start_up():
    seconds = statistics.median(wall_seconds([*DYNCOVER, "--help"]) for _ in range(9))
    yield row("`dyncover --help`", seconds, 0.3, "", "s")
