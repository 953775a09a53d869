"""The frame around an update: refusing a bad one, announcing it, and raising what it broke."""

from collections.abc import Callable, Hashable
from typing import Any, NoReturn, TypeVar

from dyncover.choices import Chooser
from dyncover.errors import HaltError, UpdateError
from dyncover.structure.algorithm import Algorithm, E, N
from dyncover.structure.inspector import Inspector
from dyncover_spec.common.parameters import C, Parameters
from dyncover_spec.errors import ParameterError, Violation, ViolationError
from dyncover_spec.events import Event, Label, Listener, UpdateFinished, edge_key
from dyncover_spec.monitor import Check
from dyncover_spec.monitor.judge import Judge


class UpdateFrame(Algorithm[C, N, E]):
    def _set_up(
        self,
        parameters: Parameters[C],
        check: Check,
        judge: Judge | None = None,
        listener: Listener | None = None,
    ) -> None:
        self._start_empty(parameters)
        self.recourse = 0  # nodes that updates have moved into or out of the cover
        self.inspector = Inspector(self)
        if check is not Check.OFF:
            if not hasattr(self, "monitor_type"):
                raise ParameterError(f"{self.name} has no monitor_type, so nothing can check it")
            self.monitor = self.monitor_type(parameters, check, self.inspector, judge)
        self.emit = _both(listener, self.monitor)
        self._fewest_ends, self._most_ends = parameters.edge_sizes[0], parameters.edge_sizes[-1]
        self._roomy_until = self.c.n - self._most_ends
        self._raises = True
        self._mid_update = False
        self.start()

    def _key_of(self, nodes: tuple[Label, ...]) -> Hashable:
        try:
            distinct = len({*nodes})
        except TypeError as error:
            raise UpdateError(f"nodes must be hashable: {error}") from None
        if distinct != len(nodes):
            raise UpdateError(f"the edge {show(nodes)} repeats a node")
        return edge_key(self.edge_table, nodes)

    def _present(self, nodes: tuple[Label, ...]) -> Hashable:
        key = self._key_of(nodes)
        if key not in self.edge_table:
            raise UpdateError(f"there is no edge {show(nodes)}")
        return key

    def _require_whole(self) -> None:
        if self._mid_update:
            raise RuntimeError(f"update {self.updates} never finished; build a new structure")

    def _require_insertable(self, nodes: tuple[Label, ...]) -> None:
        sizes = self.parameters.edge_sizes
        if len(nodes) not in sizes:
            allowed = f"{sizes[0]} to f = {sizes[-1]}" if self.takes_hyperedges else sizes[0]
            raise UpdateError(f"{self.name} takes edges of {allowed} nodes, not {show(nodes)}")
        if len(set(nodes).difference(self.node_table)) > self.c.n - len(self.node_table):
            raise UpdateError(f"the edge {show(nodes)} would exceed n = {self.c.n} nodes")

    def _run_update(
        self,
        handle: Callable[[Hashable, tuple[Label, ...]], None],
        announce: Callable[[tuple[Label, ...], Label], Event],
        key: Hashable,
        nodes: tuple[Label, ...],
        name: Label = None,
    ) -> None:
        if self._mid_update:
            self._require_whole()
        self._mid_update = True
        self.updates += 1
        self.chain = 0
        if self.emit:
            self.emit(announce(nodes, name))
        try:
            handle(key, nodes)
        except HaltError as halt:
            self._stop(halt)
        if self._flipped:
            self.recourse += len(self._flipped)
            self._flipped.clear()
        if self.emit:
            self.emit(UpdateFinished())
        self._mid_update = False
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


def _both(first: Listener | None, second: Listener | None) -> Listener | None:
    if first is None or second is None:
        return first or second

    def tell_both(event: Event) -> None:
        first(event)
        second(event)

    return tell_both
