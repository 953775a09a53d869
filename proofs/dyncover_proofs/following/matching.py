"""Finds each view that the monitor judged among the model's, of the latest step or the present."""

import itertools
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from dyncover_proofs.following.recording import Judged
from dyncover_spec.logic.terms import INT, Sort
from dyncover_spec.logic.tracing import slots
from dyncover_spec.models.evaluation.execution import Execution, NotARunError, variables_of
from dyncover_spec.models.names import EDGE, NODE
from dyncover_spec.statements import Moment

_RECENT_EDGES = 32


class _Viewer(NamedTuple):
    position: int  # in `model.seen`
    sorts: tuple[Sort, ...]  # of its variables
    view_at: Callable[..., Any]


def _shape(view: Any) -> Any:
    names = getattr(view, "_fields", None)
    return names and [(name, _shape(x)) for name, x in zip(names, slots(view), strict=True)]


class Matcher:
    """A view must be of the node that the monitor names, or of one of its edges and their ends."""

    def __init__(self, execution: Execution, levels: int) -> None:
        self._execution, self._levels = execution, range(levels)
        self._viewers: dict[Moment[Any], list[_Viewer]] = {}
        self.recent_edges = deque[int](maxlen=_RECENT_EDGES)  # the latest first
        self.matched = Counter[int]()  # by position in `model.seen`
        self.unmodelled: set[Moment[Any]] = set()

    def _viewers_of(self, judged: Judged) -> list[_Viewer]:
        found = []
        for position, seen in enumerate(self._execution.model.seen):
            if seen.moment is judged.moment:
                if _shape(seen.view) != _shape(judged.view):
                    raise NotARunError(f"the model's view has other fields than {judged.view}")
                sorts = tuple(x.sort for x in variables_of(seen))
                found.append(_Viewer(position, sorts, self._execution.viewer(seen)))
        if not found:
            self.unmodelled.add(judged.moment)
        return found

    def _places(self, sorts: tuple[Sort, ...], node: Any) -> Iterator[tuple[int, ...]]:
        ends_of = self._execution.ends_of
        options: Iterable[tuple[Any, Any]] = [(None, [node])]
        if EDGE in sorts:
            recent = (x for x in self.recent_edges if node in ends_of[x])
            edges = itertools.chain(recent, self._execution.edges_of[node])
            options = ((edge, ends_of[edge]) for edge in edges)
        for edge, nodes in options:
            ranges = {INT: self._levels, EDGE: [edge], NODE: nodes}
            yield from itertools.product(*[ranges[x] for x in sorts])

    def require(self, judged: Judged) -> None:
        moment, view, node = judged
        if moment not in self._viewers:
            self._viewers[moment] = self._viewers_of(judged)
        for position, sorts, view_at in self._viewers[moment]:
            if not sorts:
                is_found = view_at() == view
            elif node is None:
                continue
            elif sorts == (NODE,):
                is_found = view_at(node) == view
            else:
                is_found = any(view_at(*x) == view for x in self._places(sorts, node))
            if is_found:
                self.matched[position] += 1
                return
        if self._viewers[moment]:
            raise NotARunError(f"the model has no view like {view}, judged {moment.when}")
