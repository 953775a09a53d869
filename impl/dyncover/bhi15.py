"""The (α, β)-decomposition: Figure 1 of the bhn paper."""

from fractions import Fraction

from dyncover.levels import Node, StepwiseCover
from dyncover.structure.figures import figure
from dyncover.structure.listing import public
from dyncover_spec.bhi15 import original
from dyncover_spec.bhi15.parameters import NAMES, parameters, settings_for
from dyncover_spec.events import Label
from dyncover_spec.levels.parameters import Hierarchy
from dyncover_spec.monitor.levels.bhi15 import Bhi15Monitor, OriginalMonitor


@public
class BHI15(StepwiseCover[Hierarchy]):
    """A 2αβ-approximate cover of a graph. Constants: `epsilon` (or `alpha` and `beta`) and `n`."""

    name = "bhi15"
    monitor_type = Bhi15Monitor
    constant_names = NAMES
    make_parameters = staticmethod(parameters)
    settings_for = staticmethod(settings_for)

    @figure
    def is_up_dirty(self, v: Node) -> bool:
        """Figure 1: the node weighs 1 or more."""
        return v.weight >= v.capacity


class OriginalScale(StepwiseCover[Hierarchy]):
    """The same loop with weights from 1 to αβ. It guides the tests of programs that keep those."""

    name = "bhi15"
    monitor_type = OriginalMonitor
    constant_names = NAMES
    make_parameters = staticmethod(original.parameters)
    settings_for = staticmethod(original.settings_for)

    @figure
    def is_up_dirty(self, v: Node) -> bool:
        """The node weighs more than αβ."""
        return v.weight > v.capacity

    @figure
    def belongs_in_cover(self, v: Node) -> bool:
        """The cover is the nodes that weigh at least 1."""
        return v.weight >= v.floor

    def new_node(self, label: Label) -> Node:
        return Node(label, 0, original.capacity(self.c), self.c.one)

    def scaled_cost(self, label: Label) -> int:
        return original.capacity(self.c)

    def as_cost(self, scaled: int) -> Fraction:
        return Fraction(scaled, original.capacity(self.c))

    def as_share(self, weight: int) -> Fraction:
        """A node can weigh αβ, so the weights are feasible only once divided by that."""
        return self.as_cost(weight)
