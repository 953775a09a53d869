"""Follows an implementation's events in a state of its own, and has each step judged.

base     what every monitor shares: judging, reporting and the schedule of audits
judge    which clauses apply to a run, and what they met
bench    one moment's clauses, remembered and compiled
rulings  what they make of a view
log      events as JSON
ties     whether a clause failed by no more than a rounding error
levels/  the monitors of bch, bhi, bmatching, bk and bhi15, and their mirror of the graph
bhn/     the monitor of bhn, and its mirror
"""

from dyncover_spec.common.views import Agreement, Totals
from dyncover_spec.monitor.base import Cache, Check, EdgeOutput, IllegalStepError, Monitor, Output

__all__ = [
    "Agreement",
    "Cache",
    "Check",
    "EdgeOutput",
    "IllegalStepError",
    "Monitor",
    "Output",
    "Totals",
]
