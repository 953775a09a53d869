"""Section 6.1: which subroutine may take which step, and on which node."""

from dataclasses import dataclass

from dyncover_spec.bhn.fixes import FIX_FOR
from dyncover_spec.events import DirtySet, LevelSet, MarkSet, Routine, StateSet
from dyncover_spec.monitor.base import IllegalStepError
from dyncover_spec.monitor.bhn.mirror import EdgeFields, MirrorEdge, MirrorNode, NodeFields

Step = Routine | type

# For each subroutine: the steps that it takes on its own node, and those on the edge's other end.
STEPS: dict[Routine, tuple[set[Step], set[Step]]] = {
    Routine.FIX_DIRTY_NODE: ({*FIX_FOR.values(), Routine.UPDATE_STATUS}, set()),
    Routine.FIX_UP: ({DirtySet, Routine.PIVOT_UP}, set()),
    Routine.FIX_DOWN_B: ({DirtySet, Routine.PIVOT_UP}, set()),
    Routine.FIX_DOWN: ({DirtySet, Routine.PIVOT_DOWN}, set()),
    Routine.FIX_UP_B: ({DirtySet, Routine.PIVOT_DOWN}, set()),
    Routine.PIVOT_UP: ({Routine.MOVE_UP}, {DirtySet, Routine.UPDATE_STATUS}),
    Routine.PIVOT_DOWN: ({Routine.MOVE_DOWN}, {DirtySet, Routine.UPDATE_STATUS, Routine.MOVE_UP}),
    Routine.MOVE_UP: ({MarkSet}, {MarkSet}),
    Routine.MOVE_DOWN: ({MarkSet}, set()),
    Routine.UPDATE_STATUS: ({LevelSet, StateSet}, set()),
}
PIVOTS = (Routine.PIVOT_UP, Routine.PIVOT_DOWN)
MOVES = (Routine.MOVE_UP, Routine.MOVE_DOWN)


@dataclass(slots=True)
class Call:
    """A running subroutine."""

    routine: Routine
    node: MirrorNode
    before: NodeFields
    steps_before: int  # of the update

    def admit(self, step: Step, node: MirrorNode, edge: MirrorEdge | None) -> None:
        if node is not self.node or step not in STEPS[self.routine][0]:
            raise IllegalStepError(f"{self.routine} of {self.node.label!r} takes no such step")


@dataclass(slots=True)
class StatusCall(Call):
    lowest_above: int
    edges_below: int


@dataclass(slots=True)
class EdgeCall(Call):
    edge: MirrorEdge
    edge_before: EdgeFields
    other_before: NodeFields
    edge_after: EdgeFields | None = None  # of a PIVOT: after its MOVEs, before its UPDATE-STATUS

    def admit(self, step: Step, node: MirrorNode, edge: MirrorEdge | None) -> None:
        own, allowed = self.edge, STEPS[self.routine][node is not self.node]
        is_there = (node is own.a or node is own.b) and (edge is None or edge is own)
        if not is_there or step not in allowed:
            raise IllegalStepError(f"{self.routine} of {self.node.label!r} takes no such step")


@dataclass(slots=True)
class FixCall(Call):
    """FIX-DIRTY-NODE or one of its four subroutines."""

    dirtied: list[MirrorNode]
    calls: int = 0
    successes: int = 0
    calls_after_success: int = 0
