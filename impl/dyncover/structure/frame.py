"""The frame around an update: refusing a bad one, announcing it, and raising what it broke."""

from collections.abc import Callable, Hashable, KeysView
from itertools import chain
from typing import Any, NoReturn, TypeVar, cast

from dyncover.choices import Chooser
from dyncover.errors import HaltError, UpdateError
from dyncover.structure.algorithm import Algorithm, E, N
from dyncover.structure.given import require_not_nan, warn
from dyncover.structure.inspector import Inspector
from dyncover.structure.views import LabelView
from dyncover_spec.common.parameters import C, Parameters
from dyncover_spec.errors import ParameterError, Violation, ViolationError
from dyncover_spec.events import EdgeInserted, Event, Label, Listener, UpdateFinished, edge_key
from dyncover_spec.monitor import Check
from dyncover_spec.monitor.judge import Judge

_PLAIN = frozenset({int, str})  # always hashable, and never NaN
_NEVER_NAN = _PLAIN | {tuple}
_FINISHED = UpdateFinished()


class UpdateFrame(Algorithm[C, N, E]):
    def _set_up(
        self,
        parameters: Parameters[C],
        check: Check,
        judge: Judge | None = None,
        listener: Listener | None = None,
    ) -> None:
        self.inspector = Inspector(self)  # first, so that pickling is refused before it begins
        self._start_empty(parameters)
        self._cover_view = cast("KeysView[Label]", LabelView(self, self.cover_table))
        self.recourse = 0  # nodes that updates have moved into or out of the cover
        if check is not Check.OFF:
            if not hasattr(self, "monitor_type"):
                raise ParameterError(f"{self.name} has no monitor_type, so nothing can check it")
            self.monitor = self.monitor_type(parameters, check, self.inspector, judge)
        self.emit = _both(listener, self.monitor and self.monitor.__call__)
        self._most_ends = parameters.edge_sizes[-1]
        self._roomy_until = self.c.n - 2 if 2 in parameters.edge_sizes else -1
        self.start()

    def _vet_and_insert(self, nodes: tuple[Label, ...]) -> None:
        if len(nodes) == 2 and len(self.node_table) <= self._roomy_until:
            u, v = nodes
            if type(u) in _PLAIN and type(v) in _PLAIN and u != v:
                edges = self.edge_table
                if nodes not in edges and (v, u) not in edges:
                    self._run_update(self.handle_insertion, EdgeInserted, nodes, nodes)
                    return
        key = self._key_of(nodes)
        # An edge of one node always gets the closer look.
        has_usual_size = len(nodes) > 1 and len(nodes) in self.parameters.edge_sizes
        if not has_usual_size or len(self.node_table) + len(nodes) > self.c.n:
            self._require_insertable(nodes)
        for label in nodes:
            if type(label) not in _NEVER_NAN:
                require_not_nan(label, "a node")
        if key in self.edge_table:
            raise UpdateError(f"the edge {show(nodes)} is already present")
        self._run_update(self.handle_insertion, EdgeInserted, key, nodes)

    def _key_of(self, nodes: tuple[Label, ...]) -> Hashable:
        if self._was_cut_short:
            self._require_whole()
        try:
            distinct = len({*nodes})
        except TypeError as error:
            raise UpdateError(
                f"nodes must be hashable, unlike those of {show(nodes)}: {error}{_advice(nodes)}"
            ) from None
        if distinct != len(nodes):
            raise UpdateError(f"the edge {show(nodes)} repeats a node")
        return edge_key(self.edge_table, nodes)

    def _present(self, nodes: tuple[Label, ...]) -> Hashable:
        key = self._key_of(nodes)
        if key not in self.edge_table:
            raise UpdateError(f"there is no edge {show(nodes)}{_advice(nodes)}")
        return key

    def _require_insertable(self, nodes: tuple[Label, ...]) -> None:
        sizes = self.parameters.edge_sizes
        if len(nodes) not in sizes:
            allowed = f"{sizes[0]} to f = {sizes[-1]}" if self.takes_hyperedges else sizes[0]
            raise UpdateError(
                f"{self.name} takes edges of {allowed} nodes, not {show(nodes)}{_advice(nodes)}"
            )
        if len(set(nodes).difference(self.node_table)) > self.c.n - len(self.node_table):
            raise UpdateError(f"the edge {show(nodes)} would exceed n = {self.c.n} nodes")
        is_new = nodes[0] not in self.node_table and nodes[0] not in self.parameters.costs
        if is_new and sizes[-1] > 1 and _advice(nodes):
            warn(f"this edge has the one node {nodes[0]!r}{_advice(nodes)}")

    def _run_update(
        self,
        handle: Callable[[Hashable, tuple[Label, ...]], None],
        announce: Callable[[tuple[Label, ...], Label], Event],
        key: Hashable,
        nodes: tuple[Label, ...],
        name: Label = None,
    ) -> None:
        if self._mid_update or self._mid_audit:
            self._require_whole()
            raise RuntimeError("an audit never finished; call audit() again")
        try:
            self._mid_update = True
            self.updates += 1
            self.chain = 0
            if self.emit:
                self.emit(announce(nodes, name))
            handle(key, nodes)
            if self._flipped:
                self.recourse += len(self._flipped)
                self._flipped.clear()
            if self.emit:
                self.emit(_FINISHED)
            self._mid_update = False
        except BaseException as error:
            self._was_cut_short = self._raises and self._mid_update
            if isinstance(error, HaltError):
                self._stop(error)
            raise
        if self.monitor:
            self._raise_if_violated()

    def _stop(self, halt: HaltError) -> NoReturn:
        statement, _, clause = halt.key.partition("/")
        self.inspector.halt = found = Violation(
            statement, clause, str(halt), self.updates, node=halt.node
        )
        # The monitor's account has the step and the values, if it was watching.
        seen = self.monitor.fresh_violations if self.monitor else []
        raise ViolationError(next((x for x in seen if x.key == halt.key), found)) from None

    def _sharing_labels(self) -> dict[int, Any]:
        """A memo with which `deepcopy` keeps the caller's own nodes and names."""
        keys: Any = self.edge_table
        kept: Any = (self.parameters, self.c, *self.parameters.costs, *self.node_table)
        return {id(x): x for x in chain(kept, chain.from_iterable(keys))}

    def _raise_if_violated(self) -> None:
        if self._raises and self.monitor and self.monitor.fresh_violations:
            raise ViolationError(self.monitor.fresh_violations[0])


Structure = TypeVar("Structure", bound=UpdateFrame[Any, Any, Any])


def instrumented(
    algorithm: type[Structure],
    parameters: Parameters[Any],
    check: Check = Check.STEP,
    *,
    judge: Judge | None = None,
    chooser: Chooser | None = None,
    listener: Listener | None = None,
) -> Structure:
    """For the project's tools: violations collect in the inspector, and only a HALT raises."""
    structure = algorithm.__new__(algorithm)
    structure._set_up(parameters, check, judge, listener)
    structure.chooser = chooser
    structure._raises = False
    return structure


def show(nodes: tuple[Label, ...]) -> str:
    shown = ", ".join(map(repr, nodes[:6]))
    return f"({shown}, ... {len(nodes)} in all)" if len(nodes) > 6 else f"({shown})"


def _advice(nodes: tuple[Label, ...]) -> str:
    """For `insert(edge)` in the place of `insert(*edge)`."""
    if (
        len(nodes) == 1
        and isinstance(nodes[0], tuple | frozenset | list | set)
        and len(nodes[0]) > 1
    ):
        return "; for an edge between its members, pass them one by one, as *edge does"
    return ""


def _both(first: Listener | None, second: Listener | None) -> Listener | None:
    if first is None or second is None:
        return first or second

    def tell_both(event: Event) -> None:
        first(event)
        second(event)

    return tell_both
