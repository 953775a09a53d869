"""A few tiny runs, to learn what a program is and what it may be given."""

from collections.abc import Callable, Sequence
from functools import partial

from dyncover.conformance.headers import Header
from dyncover.conformance.inputs.composing import Aim, Composed
from dyncover.conformance.programs.process import Program
from dyncover.conformance.programs.trials import FORMAT, Trial, run_trial
from dyncover.conformance.traces import COSTS
from dyncover.streams.updates import Cost, insertion
from dyncover_spec.common.exact import Number
from dyncover_spec.errors import InputError

_EDGE = Composed((), [insertion(0, 1)])
_STAR = Composed((), [insertion(0, leaf) for leaf in range(1, 9)])
_COUNTED = 3  # a limit this low after one edge may be a count

Probe = Callable[[Composed, Aim | None], Trial]


def take_aim(program: Program, timeout: float) -> Aim | Trial:
    """A trial, if the program fails before it has given a header."""
    probe = partial(run_trial, program, timeout=timeout, deadline=0)
    first = probe(_EDGE, None)
    if first.log is None:
        if (fault := first.violations[0]).statement != FORMAT:
            return first
        error = InputError(f"{program} gave no usable header. {fault.says} Came: {fault.came}")
        if first.errors:
            error.add_note(f"Its standard error ends:\n{first.errors.rstrip()}")
        raise error
    header = _without_counts(first.log.header, probe)
    if not header.takes_costs:
        return Aim(header)
    words = ("capacity", "cost") if header.answer == "matching" else ("cost", "capacity")
    return Aim(header, words[0]) if program.asks_for_costs else _with_costs(header, words, probe)


def _without_counts(header: Header, probe: Probe) -> Header:
    """A program that counts the nodes or edges of its input has no limit on them."""
    limits = {x: y for x, y in header.numbers.items() if x in ("n", "m") and y <= _COUNTED}
    if not (limits and (star := probe(_STAR, None).log)):
        return header
    grown = [x for x, limit in limits.items() if star.header.numbers.get(x, 0) > limit]
    return header.changed(settings={x: y for x, y in header.settings.items() if x not in grown})


def _with_costs(header: Header, words: Sequence[str], probe: Probe) -> Aim:
    """It takes costs if a cost that it did not have before comes back in its header."""
    cost = Cost(0, 3 if _listed(header) == 2 else 2)
    trials = []
    for aim in (Aim(header, word) for word in words):
        trials.append(trial := probe(_EDGE._replace(costs=[cost]), aim))
        if trial.log and _listed(trial.log.header) != _listed(header):
            return aim
    if len(set(header.costs.values())) > 1:  # it has costs of its own
        return Aim(header)
    if all(x.violations and x.violations[0].clause != COSTS for x in trials):
        return Aim(header, no_costs=f"the program fails on the line '{words[0]} 0 {cost.value}'")
    return Aim(header, no_costs="the header does not list those of the trace")


def _listed(header: Header) -> Number | None:
    """The cost of node 0."""
    return header.costs.get(0, header.costs.get("0"))
