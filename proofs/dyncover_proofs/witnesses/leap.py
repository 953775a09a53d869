"""A run of bhn whose last update lifts a node from level K to a chosen level in one step.

The node needs about β^level neighbours that hold its edges up there, each with β^(level−1) edges
of its own. `search` has not come upon such a graph, so the run is built.
"""

from collections.abc import Iterator
from itertools import count, islice

from dyncover.runs.runner import Request
from dyncover.streams.updates import deletion, insertion
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.witnesses.player import Step
from dyncover_proofs.witnesses.witness import Witness
from dyncover_spec.bhn.activations import few_rounds_suffice
from dyncover_spec.readings import Reading

LEAPER, ANCHOR = 0, 1


def leap(level: int = 4, beta: int = 4, lowest: int = 2) -> Witness:
    """LEAPER is UP at level K = `lowest`, and loses its only edge there, the one to ANCHOR."""
    subject = Subject.of("bhn", Request(None, Reading.PRINTED, {"beta": beta, "K": lowest}))
    fresh = count(ANCHOR + 1)
    steps = (*_held_edges(level, beta, lowest, fresh), *_anchor(beta, lowest, fresh))
    return Witness(subject, steps, few_rounds_suffice.statement, few_rounds_suffice.name)


def _held_edges(level: int, beta: int, lowest: int, fresh: Iterator[int]) -> Iterator[Step]:
    """Hubs rise to level − 1 and up-mark an edge each to LEAPER. Cliques halve their edges."""
    degree = (beta - 1) * beta ** (level - 2)  # a hub weighs 1 − 1/β at its level with so many
    heaviest = beta ** (level - 1 - lowest)  # β^-K, in such edges
    # With the edge to ANCHOR, LEAPER is to be UP by one round more than it needs.
    hubs = list(islice(fresh, beta * degree - (beta - 1) * heaviest))
    size = degree - heaviest + 1  # so that a hub is not dirtied before its turn
    for start in range(0, len(hubs), size):
        clique = hubs[start : start + size]
        leaves = list(islice(fresh, degree - len(clique) + 1))
        for turn, hub in enumerate(clique, 1):
            yield from (Step(insertion(hub, x)) for x in (*clique[turn:], *leaves))
            # The new edge costs two marks. The second must not disturb another hub.
            yield Step(insertion(hub, LEAPER), (LEAPER, leaves[0]))


def _anchor(beta: int, lowest: int, fresh: Iterator[int]) -> Iterator[Step]:
    """An inserted edge would stop LEAPER at the threshold. One that is un-marked takes it past."""
    leaves = list(islice(fresh, (beta - 1) * beta ** (lowest - 1)))
    yield from (Step(insertion(ANCHOR, leaf)) for leaf in leaves)
    yield Step(insertion(ANCHOR, LEAPER), (LEAPER, leaves[0]))
    yield Step(deletion(ANCHOR, leaves[0]), (LEAPER,))
    yield Step(deletion(LEAPER, ANCHOR), (LEAPER,))
