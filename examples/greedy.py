"""A maximal matching, whose ends are a cover of at most twice the optimum. It logs only answers.

dyncover test -- python examples/greedy.py
"""

import json
import sys
from collections import defaultdict

neighbours: defaultdict[str, set[str]] = defaultdict(set)
mate: dict[str, str] = {}


def log(**line: object) -> None:
    print(json.dumps(line))


def match(u: str) -> None:
    v = next((v for v in sorted(neighbours[u]) if v not in mate), None)
    if u not in mate and v is not None:
        mate[u], mate[v] = v, u
        log(event="cover", add=[u, v])


log(format="dyncover-events", version=1, form="answers", algorithm="cover", parameters={"ratio": 2})
for sign, u, v in (line.split() for line in sys.stdin if line[0] in "+-"):
    log(event="insert" if sign == "+" else "delete", nodes=[u, v])
    neighbours[u] ^= {v}
    neighbours[v] ^= {u}
    if sign == "-" and mate.get(u) == v:
        del mate[u], mate[v]
        log(event="cover", remove=[u, v])
    match(u)
    match(v)
