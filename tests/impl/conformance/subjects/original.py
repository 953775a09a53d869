"""bhi15 with weights from 1 to αβ, in floats: `original.py ALPHA BETA [SCALE [drifting]]`."""

import json
import sys
from collections import defaultdict

alpha, beta = map(float, sys.argv[1:3])
drifts = "drifting" in sys.argv  # the cover is then read from running sums
level, around, running = defaultdict(int), defaultdict(set), defaultdict(float)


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
    for x in waiting:
        running[x] += (1 if sign == "+" else -1) * beta ** -max(level[u], level[v])
    while waiting:
        x = waiting.pop()
        if step := (weight(x) > alpha * beta) - (level[x] > 0 and weight(x) < 1):
            for y in sorted(around[x]):
                change = beta ** -max(level[x] + step, level[y]) - beta ** -max(level[x], level[y])
                running[x] += change
                running[y] += change
            level[x] += step
            log(event="level", node=x, level=level[x])
            waiting += [x, *sorted(around[x])]
    log(event="cover", nodes=[x for x in around if (running[x] if drifts else weight(x)) >= 1])
