"""A weighted cover or a b-matching, found afresh each time: `answers.py KIND RATIO [FAULT]`."""

import json
import sys
from collections import Counter, defaultdict

kind, ratio, *rest = sys.argv[1:]
fault = "".join(rest)
lines = [line.split() for line in sys.stdin]
given = {words[1]: int(words[2]) for words in lines if words[0] in ("cost", "capacity")}
amount = defaultdict(lambda: 1, {} if fault == "ignores-costs" else given)
edges = {}


def cover():
    paid = Counter()
    for edge in edges.values():
        price = min(amount[v] - paid[v] for v in edge)
        paid.update(dict.fromkeys(edge, price))
    return {"nodes": [v for v in paid if paid[v] == amount[v]]}


def matching():
    used, chosen = Counter(), []
    for edge in edges.values():
        if all(used[v] < amount[v] + (fault == "one-too-many") for v in edge):
            used.update(edge)
            chosen.append(edge)
    return {"edges": chosen}


header = {"format": "dyncover-events", "version": 1, "form": "answers", "algorithm": kind}
constants = {"ratio": float(ratio), "n": 40}
log = [{**header, "parameters": constants, "costs": list(given.items())}]
for sign, *nodes in (words for words in lines if words[0] in "+-"):
    log.append({"event": "insert" if sign == "+" else "delete", "nodes": nodes})
    if sign == "+":
        edges[frozenset(nodes)] = nodes
    elif fault != "keeps-deleted-edges":
        del edges[frozenset(nodes)]
    log.append({"event": kind, **(cover() if kind == "cover" else matching())})
print("\n".join(map(json.dumps, log)))
