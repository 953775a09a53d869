"""The monitors of bhi15, on its two scales."""

from dyncover_spec.bhi15 import original
from dyncover_spec.bhi15.views import AT
from dyncover_spec.events import Label
from dyncover_spec.levels.parameters import Hierarchy
from dyncover_spec.monitor.levels.mirror import MirrorNode
from dyncover_spec.monitor.levels.stepwise import StepwiseMonitor


class Bhi15Monitor(StepwiseMonitor[Hierarchy]):
    grammar = "bhi15.figure-1"
    moments = AT


class OriginalMonitor(StepwiseMonitor[Hierarchy]):
    grammar = f"{original.NAME}.loop"
    moments = original.AT

    def new_node(self, label: Label) -> MirrorNode:
        return MirrorNode(label, 0, original.capacity(self.c), self.c.one)

    def in_cover(self, node: MirrorNode) -> bool:
        return node.weight >= node.floor
