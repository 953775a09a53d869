"""How the time, the memory and the work of the algorithms grow."""

import gc
import mmap
import multiprocessing
import time
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from timing import MAKERS, cpu_seconds, per_update, remark, replay, row, workload

from dyncover import BCH, BHN, BK
from dyncover_proofs.campaigns.collector import collector_off

MILLION = 10**6
MEASURED = ("bch", "bk", "bhi", "bhn")
GROWING = {"nodes": 100_000, "window": MILLION}
HUBS = {"degree": 10_000}


def _resident_bytes():
    return int(Path("/proc/self/statm").read_text().split()[1]) * mmap.PAGESIZE


def _grow(name, check, title, shape):
    stream, structure = workload(title, MILLION, **shape), MAKERS[name](check=check)
    first, rest, before = stream[: MILLION // 10], stream[MILLION // 10 :], _resident_bytes()
    early = cpu_seconds(replay, structure, first)
    total = early + cpu_seconds(replay, structure, rest)
    work = f"`{name}` {'checked' if check else 'unchecked'}, 10⁶ over 10⁵, {title}"
    timed = row(work, total / (10 * early), 1.5, per_update(total, stream))
    return timed, (_resident_bytes() - before) / max(len(structure.edges), 1)


def _apart(action, *arguments):
    """In a fresh process, whose memory no earlier row has touched."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(action, *arguments).result()


def growth():
    for name in MEASURED:
        timed, per_edge = _apart(_grow, name, False, "power-law", GROWING)
        yield timed
        yield row(f"`{name}` memory per edge, 10⁶ edges", per_edge, 600, _churn(name), "bytes")


def hub_growth():
    for name in MEASURED:
        yield _grow(name, False, "hubs", HUBS)[0]


def checked_growth():
    for name in MEASURED:
        yield _grow(name, True, "hubs", HUBS)[0]


def _churn(name):
    # With so many labels nearly every node is new, so a leak of nodes would show too.
    stream, sizes = workload("sliding-window", 20_000, nodes=10**7, window=500), []
    tracemalloc.start()
    structure = MAKERS[name]()
    for part in (stream[:5000], stream[5000:]):
        replay(structure, part)
        del part
        gc.collect()
        sizes.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    return f"{sizes[1] / sizes[0]:.2f} × after four times the churn"


def _worst_on_star(structure):
    worst, slowest = 0, 0.0
    for leaf in range(1, MILLION + 1):
        work, started = structure.work, time.process_time()
        structure.insert(0, leaf)
        slowest = max(slowest, time.process_time() - started)
        worst = max(worst, structure.work - work)
    return worst, f"slowest update {slowest * 1000:,.0f} ms"


def star():
    with collector_off():  # a collection would pass for a slow update
        bhn = BHN(K=2)
        worst, detail = _worst_on_star(bhn)
        yield row(
            "`bhn` worst update, star of 10⁶",
            worst,
            bhn.parameters.bounds.work,
            detail,
            "units of work",
        )
        worst, detail = _worst_on_star(BCH())
        yield remark("`bch` worst update, star of 10⁶", f"{worst:,} units of work", detail)


def bk_work():
    """The paper claims O(1/ε²) work for each update, whatever n is."""
    for epsilon in (0.4, 0.2, 0.1, 0.05):
        means = []
        for nodes in (100, 1000, 10_000):
            stream = workload("power-law", 20 * nodes, nodes=nodes, window=4 * nodes)
            means.append(f"{replay(BK(epsilon=str(epsilon)), stream).work / len(stream):.1f}")
        yield remark(f"`bk` work per update, ε = {epsilon}", ", ".join(means), "n = 10², 10³, 10⁴")
