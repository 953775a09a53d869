"""bhi15 with weights from 1 to αβ, in floats: `original.py ALPHA BETA [SCALE]`."""

import json
import sys
from collections import defaultdict

alpha, beta = map(float, sys.argv[1:3])
level, around = defaultdict(int), defaultdict(set)


def log(**line):
    print(json.dumps(line))


def weight(v):
    return sum(beta ** -max(level[u], level[v]) for u in around[v])


constants = {
    "alpha": alpha,
    "beta": beta,
    "n": 30,
    **dict(zip(["scale"], sys.argv[3:], strict=False)),
}
log(format="dyncover-events", version=1, algorithm="bhi15", form="light", parameters=constants)
for sign, u, v in map(str.split, sys.stdin):
    log(event="insert" if sign == "+" else "delete", nodes=[u, v])
    around[u] ^= {v}
    around[v] ^= {u}
    waiting = [u, v]
    while waiting:
        x = waiting.pop()
        if step := (weight(x) > alpha * beta) - (level[x] > 0 and weight(x) < 1):
            level[x] += step
            log(event="level", node=x, level=level[x])
            waiting += [x, *sorted(around[x])]
    log(event="cover", nodes=[x for x in around if weight(x) >= 1])
