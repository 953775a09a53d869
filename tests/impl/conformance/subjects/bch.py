"""bch as a newcomer would write it: `bch.py ALPHA BETA F [FAULT]`. It shares no code with ours."""

import json
import sys
from collections import defaultdict

alpha, beta, f = map(int, sys.argv[1:4])
fault = "".join(sys.argv[4:])
ONE = 1.0 if fault == "drifting-floats" else beta**14
UNIT = [ONE / beta**k if fault == "drifting-floats" else ONE // beta**k for k in range(15)]
level, weight, edges = defaultdict(int), defaultdict(int), defaultdict(dict)


def log(**line):
    print(json.dumps(line))


def weight_at(v, k):
    return sum(UNIT[max([k, *(level[u] for u in edge if u != v)])] for edge in edges[v])


def is_up_dirty(v):
    if fault == "wrong-strictness" and level[v]:
        return weight[v] > ONE
    return weight[v] >= ONE if level[v] else weight[v] * beta**2 > ONE


def is_down_dirty(v):
    return level[v] > 0 and weight[v] * alpha * beta**2 <= ONE


def count(edge, sign):
    unit = UNIT[max(level[v] for v in edge)]
    for v in edge:
        weight[v] += sign * unit


def move(v, k):
    for edge in edges[v]:
        count(edge, -1)
    log(event="level", node=v, level=k)
    if not level[v] and not (fault == "cover-misses-edges" and k > 1):
        log(event="cover", add=[v])
    elif not k and fault != "cover-keeps-nodes":
        log(event="cover", remove=[v])
    level[v] = k
    for edge in edges[v]:
        count(edge, +1)
    seen = list(edges[v])[:-1] if fault == "skipped-neighbour" else edges[v]
    return [v, *(u for edge in seen for u in edge)]


def fix(suspects):
    ups, downs = [], []
    while True:
        ups += filter(is_up_dirty, suspects)
        downs += filter(is_down_dirty, suspects)
        while ups and not is_up_dirty(ups[-1]):
            ups.pop()
        while downs and not is_down_dirty(downs[-1]):
            downs.pop()
        if ups and not (downs and fault == "wrong-priority"):
            v = ups[-1]
            target = next(k for k in range(level[v] + 1, 15) if weight_at(v, k) * beta <= ONE)
            suspects = move(v, level[v] + 1 if fault == "rises-one-level" else target)
        elif downs:
            v = downs[-1]
            heavy = (k for k in range(level[v] - 1, 0, -1) if weight_at(v, k) * beta**2 > ONE)
            suspects = move(v, 0 if fault == "falls-to-the-bottom" else next(heavy, 0))
        else:
            return


constants = {"alpha": alpha, "beta": beta, "f": f}
log(format="dyncover-events", version=1, algorithm="bch", form="light", parameters=constants)
for number, line in enumerate(sys.stdin, 1):
    sign, *words = line.split()
    nodes = [int(word) for word in words]
    assert 2 <= len(nodes) <= f
    edge = frozenset(nodes)
    if fault == "crashes-at-update-3" and number == 3:
        raise IndexError("the third is one too many")
    if sign == "-" and fault == "ignores-deletions":
        continue
    if sign == "+" and fault == "ignores-deletions" and edge in edges[nodes[0]]:
        continue
    log(event="insert" if sign == "+" else "delete", nodes=nodes)
    count(edge, +1 if sign == "+" else -1)
    for v in edge:
        edges[v].pop(edge) if sign == "-" else edges[v].setdefault(edge)
    fix(nodes[:2] if fault == "forgets-a-third-end" else nodes)
