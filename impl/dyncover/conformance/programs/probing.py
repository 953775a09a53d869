"""A few tiny runs, to learn what a program is and what it may be given."""

from collections.abc import Sequence

from dyncover.conformance.inputs.composing import Aim, Composed
from dyncover.conformance.programs.process import Program
from dyncover.conformance.programs.trials import FORMAT, Trial, run_trial
from dyncover.streams.updates import Cost, Update, insertion
from dyncover_spec.errors import InputError

_EDGE = [insertion(0, 1)]
_STAR = [insertion(0, leaf) for leaf in range(1, 9)]
_COSTS = [Cost(0, 2), Cost(1, 2)]


def take_aim(program: Program, timeout: float) -> Aim | Trial:
    """A trial, if the program fails before it has given a header."""

    def probe(updates: Sequence[Update], aim: Aim | None = None) -> Trial:
        return run_trial(
            program, Composed(_COSTS if aim else (), updates), aim, timeout, deadline=0
        )

    first = probe(_EDGE)
    if first.log is None:
        if (fault := first.violations[0]).statement != FORMAT:
            return first
        errors = f"\nIts standard error ends:\n{first.errors.rstrip()}" * bool(first.errors)
        raise InputError(
            f"{program} gave no usable header. {fault.says} Came: {fault.came}{errors}"
        )
    header = first.log.header
    # A program that counts the nodes or edges of its input has no limit on them.
    limits = {x: y for x, y in header.numbers.items() if x in ("n", "m") and y < len(_STAR)}
    if limits and (star := probe(_STAR).log):
        grown = [x for x, limit in limits.items() if star.header.numbers.get(x, 0) > limit]
        header = header.changed(
            settings={x: y for x, y in header.settings.items() if x not in grown}
        )
    if header.costs or not header.takes_costs:
        return Aim(header)
    words = ("capacity", "cost") if header.answer == "matching" else ("cost", "capacity")
    if program.asks_for_costs:
        return Aim(header, words[0])
    trials = []
    for aim in (Aim(header, word) for word in words):
        trials.append(trial := probe(_EDGE, aim))
        if trial.log and trial.log.header.costs:
            return aim
    if all(trial.violations for trial in trials):
        return Aim(header, no_costs=f"the program fails on the line '{words[0]} 0 2'")
    return Aim(header, no_costs="the header does not list those of the trace")
