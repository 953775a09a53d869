"""A cover, less the nodes that no edge needs."""

from collections.abc import Callable, Iterable
from fractions import Fraction

from dyncover_spec.events import Label


def pruned(
    cover: Iterable[Label],
    edges: Iterable[Iterable[Label]],
    cost: Callable[[Label], int],
    merit: Callable[[Label], float] = lambda label: 0,
) -> list[Label]:
    """Nodes go in order of `merit`, and then those first that cost the most for each edge."""
    own: dict[Label, list[list[int]]] = {label: [] for label in cover}
    for edge in edges:
        inside = [label for label in edge if label in own]
        left = [len(inside)]
        for label in inside:
            own[label].append(left)
    for label in sorted(own, key=lambda x: (merit(x), Fraction(len(own[x]), cost(x) or 1))):
        if all(left[0] > 1 for left in own[label]):
            for left in own.pop(label):
                left[0] -= 1
    return list(own)
