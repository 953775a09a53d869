"""The (α, β)-decomposition: Figure 1 of the bhn paper."""

from dyncover.levels import Node, StepwiseCover
from dyncover.structure.figures import figure
from dyncover.structure.listing import public
from dyncover_spec.bhi15.parameters import NAMES, parameters, settings_for
from dyncover_spec.levels.parameters import Hierarchy
from dyncover_spec.monitor.levels.bhi15 import Bhi15Monitor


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
