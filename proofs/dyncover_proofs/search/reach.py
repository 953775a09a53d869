"""What no search can reach, because it takes a larger graph than an episode builds."""

import math
from collections.abc import Iterable
from fractions import Fraction

from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.search.episode import MAX_UPDATES
from dyncover_spec.bhn.proof_devices.margins import ROOM_IN_BANDS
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
    return (
        f"no node can leave SLACK at this size: with beta={c.beta} and K={c.K} that takes degree "
        f"{degree:,}, and the search reaches {most:,} at most. Search with --set K=2, or use "
        "`dyncover prove`, which covers every K from 2 up"
    )


def proved_too_large(subject: Subject, branches: Iterable[str]) -> dict[str, int]:
    """Those of the branches that z3 shows to be out of reach, each with the edges that it needs."""
    wanted = [name for name in branches if name.endswith(".spends-budget")]
    # The lemma stands on the invariants of the repaired algorithm, and on Theorem 6.3.
    if not wanted or subject.plugin or subject.reading != Reading.REPAIRED:
        return {}
    from dyncover_proofs.kernel.discharge import Outcome, discharge
    from dyncover_proofs.kernel.obligation import OBLIGATIONS
    from dyncover_proofs.kernel.world import Scope
    from dyncover_proofs.theorems.bhn.budgets import SPENT_BUDGET, least_edges

    c = subject.parameters.constants
    if least_edges(c) <= MAX_UPDATES or not ROOM_IN_BANDS.met(c):
        return {}
    scope = Scope(c.repairs, {"beta": c.beta, "K": c.K, "probes": c.probes})
    attempts = (discharge(x, scope, minimise=False) for x in OBLIGATIONS if x.lemma == SPENT_BUDGET)
    is_proved = all(attempt.outcome is Outcome.PROVED for attempt in attempts)
    return dict.fromkeys(wanted, least_edges(c)) if is_proved else {}
