"""bk's (2 + ε)-approximate cover, as we reconstruct it from an incomplete text."""

from fractions import Fraction

from dyncover.levels import Node, StepwiseCover
from dyncover.structure.figures import figure
from dyncover.structure.listing import public
from dyncover_spec.bk.parameters import NAMES, parameters, settings_for
from dyncover_spec.levels.parameters import Hierarchy
from dyncover_spec.monitor.levels.bk import BkMonitor


@public
class BK(StepwiseCover[Hierarchy]):
    """A reconstruction: a 2(1 + ε)/(1 − ε)-approximate cover. Constants: `epsilon` and `n`."""

    name = "bk"
    caveat = "a reconstruction from an incomplete text"
    monitor_type = BkMonitor
    constant_names = NAMES
    make_parameters = staticmethod(parameters)
    settings_for = staticmethod(settings_for)

    @figure
    def is_up_dirty(self, v: Node) -> bool:
        """Section 4.1: the node would still weigh at least 1 one level higher."""
        if v.weight < v.capacity:
            return False
        lightening = self.units[v.level] - self.units[v.level + 1]
        return v.weight - len(v.own_edges) * lightening >= v.capacity

    @figure
    def belongs_in_cover(self, v: Node) -> bool:
        """Section 4.1: the cover is the nodes that weigh at least 1 − ε."""
        return v.weight >= v.floor

    def as_share(self, weight: int) -> Fraction:
        """A node can weigh nearly 1 + ε, so the weights are feasible only once divided by that."""
        return Fraction(weight, self.c.one) / self.c.beta
