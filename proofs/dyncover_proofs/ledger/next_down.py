"""What becomes of the statements just below the least value that is proved."""

from dataclasses import dataclass, field
from enum import StrEnum

from dyncover_proofs.campaigns.controls import Controls
from dyncover_proofs.campaigns.goals import Goal
from dyncover_proofs.campaigns.limits import Limits, Stopped
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.ledger.least import Least, Trial
from dyncover_proofs.search.conclusion import search
from dyncover_proofs.witnesses.refuting import recorded_refutations
from dyncover_proofs.witnesses.witness import Witness
from dyncover_spec.errors import ParameterError, Violation

SEED, UPDATES = 0, 20_000
_SECONDS = 300  # only for a plugin that never returns


class Fate(StrEnum):
    REFUTED = "refuted"
    UNPROVED = "unproved"
    UNDEFINED = "undefined"


@dataclass
class NextDown:
    value: int
    fate: Fate
    reason: str
    statements: list[str] = field(default_factory=list)  # those that are not proved there
    looked: str = ""  # where a concrete input came from, or how one was looked for
    witness: Witness | None = None
    violation: Violation | None = None


def next_down(least: Least, best: Trial) -> NextDown:
    value = best.value - 1
    if problem := least.why_undefined(value):
        return NextDown(value, Fate.UNDEFINED, problem)
    trial = least.trials[value]
    below = NextDown(value, Fate.UNPROVED, trial.obstacle, [x.id for x in trial.failures])
    try:
        above, subject = (x.prover.subject(x.paper, x.prover.request) for x in (best, trial))
    except ParameterError as error:
        below.looked = f"no search, since no run has these constants: {error}"
        return below
    lost = {key for proof in trial.failures for key in proof.lost}
    goal = Goal(tuple(x.key for x in Goal().clauses(subject) if x.key in lost))
    if not goal.statements:
        below.looked = "no search, since no clause that runs check has lost its proof"
    elif not all(x.met(above.parameters.constants) for x in best.needs):
        # An input that breaks the least value too would say nothing of the next one down.
        below.looked = (
            f"no search, since a run's constants ({above.parameters}) miss the conditions"
        )
    else:
        try:
            _look_for_input(below, subject, goal)
        except Stopped as stop:
            below.looked = f"the search was cut short: {stop.reason}"
    return below


def _look_for_input(below: NextDown, subject: Subject, goal: Goal) -> None:
    limits = Limits(_SECONDS)
    if recorded := limits.within(lambda: next(recorded_refutations(subject, goal), None)):
        below.looked, witness = f"the finding {recorded[0]}", recorded[1]
    else:
        result = search(subject, goal, SEED, UPDATES, Controls(limits))
        if not result.violations:
            how = f"a search with seed {SEED}, for {subject.parameters}"
            below.looked = f"{how if result.searched else 'no search'}: {result.reason}"
            return
        below.looked = f"a search with seed {SEED} and a budget of {UPDATES:,} updates"
        witness = next(x.witness for x in result.shown.values() if x.violation)
    if found := goal.violation(witness.play(judge=goal.judge(witness.subject)).structure):
        below.fate, below.violation = Fate.REFUTED, found
        below.witness = Witness(witness.subject, witness.steps, found.statement, found.clause)
        below.reason = f"{found.key} fails at {found.place}, for {witness.subject.parameters}"
