"""Nodes with capacities of their own, as bhi and bmatching have them."""

from typing import Any, TypeVar

from dyncover.levels import Node, StepwiseCover
from dyncover.structure.figures import figure
from dyncover_spec.bhi.parameters import Constants, capacity_of
from dyncover_spec.events import Label
from dyncover_spec.levels.parameters import floor_of

WithCapacities = TypeVar("WithCapacities", bound=Constants)


class CapacitatedCover(StepwiseCover[WithCapacities]):
    takes_costs = True

    def start(self) -> None:
        super().start()
        self.usual_floor = floor_of(self.c, self.c.usual_capacity)

    @figure
    def is_up_dirty(self, v: Node) -> bool:
        """Figure 2: the node weighs more than its capacity."""
        return v.weight > v.capacity

    def new_node(self, label: Label) -> Node:
        if label not in self.parameters.costs:
            return Node(label, 0, self.c.usual_capacity, self.usual_floor)
        capacity = capacity_of(self.parameters, label)
        # A node that costs nothing is simply taken: at the last level its edges weigh nothing.
        level = 0 if capacity else len(self.units) - 1
        return Node(label, level, capacity, floor_of(self.c, capacity))

    def scaled_cost(self, label: Label) -> int:
        return self.node_table[label].capacity

    def node_state(self, label: Label) -> tuple[Any, ...]:
        node = self.stored(label)
        return (node.level, node.capacity) if self.parameters.costs else (node.level,)
