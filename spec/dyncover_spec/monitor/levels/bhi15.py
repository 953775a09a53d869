"""The monitor of bhi15."""

from dyncover_spec.bhi15.views import AT
from dyncover_spec.levels.parameters import Hierarchy
from dyncover_spec.monitor.levels.stepwise import StepwiseMonitor


class Bhi15Monitor(StepwiseMonitor[Hierarchy]):
    grammar = "bhi15.figure-1"
    moments = AT
