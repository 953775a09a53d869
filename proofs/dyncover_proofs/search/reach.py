"""What no search can reach, because it takes a larger graph than an episode builds."""

import math
from collections.abc import Iterable
from fractions import Fraction

from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.search.settings import MAX_UPDATES
from dyncover_spec.bhn.table import threshold
from dyncover_spec.readings import Reading


def obstacle(subject: Subject) -> str | None:
    """Why a search with these constants would be pointless, if it would."""
    if subject.name != "bhn":
        return None
    c = subject.parameters.constants
    degree = math.ceil(Fraction(threshold(c, 3), c.heaviest))
    most = min(MAX_UPDATES, c.n - 1)
    if degree <= most:
        return None
    if degree >= c.n and degree <= MAX_UPDATES:
        return f"no node can leave SLACK: that takes degree {degree:,}, and n is {c.n:,}"
    return (
        f"no node can leave SLACK at this size: with beta={c.beta} and K={c.K} that takes degree "
        f"{degree:,}, and the search reaches {most:,} at most. Search with --set K=2, or use "
        "`dyncover prove`, which covers every K from 2 up"
    )


def spent_budgets(branches: Iterable[str]) -> list[str]:
    return [name for name in branches if name.endswith(".spends-budget")]


def proved_too_large(subject: Subject, branches: Iterable[str]) -> dict[str, int]:
    """Those of the branches that z3 shows to be out of reach, each with the edges that it needs."""
    wanted = spent_budgets(branches)
    # The lemma is about the model, which a plugin's algorithm need not follow.
    if not wanted or subject.plugin or subject.reading != Reading.REPAIRED:
        return {}
    from dyncover_proofs.kernel.certification import Certifier, UnprovedError
    from dyncover_proofs.theorems.bhn import budgets
    from dyncover_proofs.theorems.bhn.progress import Bhn
    from dyncover_spec.bhn.model.repairs import BhnModel

    c = subject.parameters.constants
    if budgets.least_edges(c) <= MAX_UPDATES or not budgets.probed_neighbours_are_high(c):
        return {}
    model = BhnModel(c.repairs, {"beta": c.beta, "K": c.K, "probes": c.probes})
    try:
        theorem = budgets.spent_budget(Bhn(model))
        conditions = Certifier(model).certify([(budgets.needs_many_edges(model), theorem)])
    except UnprovedError:
        return {}
    is_outright = not conditions.needs and not conditions.hypotheses
    return dict.fromkeys(wanted, budgets.least_edges(c)) if is_outright else {}
