"""The (α, β)-decomposition: Figure 1 of the bhn paper."""

from dyncover.levels import Node, StepwiseCover
from dyncover_spec import bhi15
from dyncover_spec.levels.stepwise import Hierarchy
from dyncover_spec.monitor.levels.bhi15 import Bhi15Monitor


class BHI15(StepwiseCover[Hierarchy]):
    """A 2αβ-approximate cover of a graph. Constants: `epsilon` (or `alpha` and `beta`) and `n`."""

    name = "bhi15"
    monitor_type = Bhi15Monitor
    constant_names = bhi15.NAMES
    make_parameters = staticmethod(bhi15.parameters)
    settings_for = staticmethod(bhi15.settings_for)

    def is_up_dirty(self, v: Node) -> bool:
        return v.weight >= v.capacity
