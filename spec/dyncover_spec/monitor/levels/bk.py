"""The monitor of bk."""

from dyncover_spec.bk.views import AT
from dyncover_spec.levels.parameters import Hierarchy
from dyncover_spec.monitor.levels.mirror import MirrorNode
from dyncover_spec.monitor.levels.stepwise import StepwiseMonitor


class BkMonitor(StepwiseMonitor[Hierarchy]):
    grammar = "bk.figure-1"
    moments = AT

    def in_cover(self, node: MirrorNode) -> bool:
        return node.weight >= node.floor
