"""Every numbered statement of the papers, in their order, and why some have no predicate."""

from typing import NamedTuple

from dyncover_spec import bch, bhn
from dyncover_spec.statements import moments_of

__all__ = ["PAPERS", "UNMECHANISED", "bch", "bhn", "statement_ids", "title_of"]


class Paper(NamedTuple):
    authors: str
    title: str
    numbered: str  # its statements, figures and tables
    caveat: str = ""


class Unmechanised(NamedTuple):
    says: str
    reason: str
    uses: tuple[str, ...] = ()


PAPERS = {
    "bch": Paper(
        "Bhattacharya, Chakrabarty and Henzinger",
        "Deterministic Dynamic Matching in O(1) Update Time",
        """theorem-2.1 invariant-2.2 corollary-2.3 theorem-2.4 definition-2.5 definition-2.6
        lemma-2.7 lemma-2.8 property-3.1 figure-1 claim-3.2 claim-3.3 lemma-4.1 lemma-4.2 lemma-4.3
        lemma-4.4 lemma-4.5 claim-4.6 claim-4.7 claim-4.8 claim-4.9 claim-4.10 claim-4.11""",
        "Our copy lacks the body of Figure 1, which is taken from the text around it.",
    ),
    "bhn": Paper(
        "Bhattacharya, Henzinger and Nanongkai",
        "Fully Dynamic Approximate Maximum Matching and Minimum Vertex Cover in O(log³ n) "
        "Worst Case Update Time",
        """property-2.3 property-2.4 definition-3.1 lemma-3.2 theorem-3.3 invariant-3.4
        corollary-3.5 invariant-3.6 invariant-3.7 table-1 lemma-3.8 rule-3.9 rule-3.10 rule-3.11
        corollary-3.12 lemma-4.1 figure-3 figure-4 lemma-4.2 figure-5 figure-6 lemma-4.3
        observation-5.1 figure-7 lemma-5.2 figure-8 lemma-5.3 figure-9 lemma-5.4 figure-10 lemma-5.5
        figure-11 lemma-5.6 figure-12 assumption-6.1 assumption-6.2 theorem-6.3 theorem-6.4
        claim-7.1 claim-7.2 corollary-7.3 claim-7.4 claim-7.5 claim-7.6 claim-7.7 claim-7.8
        claim-7.9 corollary-7.10 claim-7.11 claim-7.12 claim-7.13 claim-7.14 lemma-8.1 lemma-8.2
        lemma-8.3 corollary-8.4 claim-8.5 claim-8.6""",
    ),
}

_TIME = "It bounds running time, which no predicate over states can see. What it counts is checked."
_OVERVIEW = (
    "The overview's version of an invariant that section 3 states again, and is checked there."
)


def _takes(what: str, time: str, *uses: str) -> Unmechanised:
    return Unmechanised(f"{what} takes {time} time.", _TIME, uses)


UNMECHANISED = {
    "bch.theorem-2.1": Unmechanised(
        "An O(f³)-approximate cover and matching can be kept in O(f²) amortized time.",
        _TIME,
        ("bch.theorem-2.4", "bch.lemma-4.1", "bch.lemma-4.5"),
    ),
    "bch.lemma-2.7": _takes("For each edge below its new level, a rise", "O(f)", "bch.claim-4.6"),
    "bch.lemma-2.8": _takes("For each edge at its old level, a fall", "O(f)", "bch.lemma-4.2"),
    "bch.lemma-4.1": _takes(
        "A run of T updates",
        "O(f (C^up + C^down + T) + f² I^down)",
        *("bch.lemma-2.7", "bch.lemma-2.8", "bch.claim-4.11"),
    ),
    "bhn.property-2.3": Unmechanised(
        "Shadow-levels stay within one of their levels.", _OVERVIEW, ("bhn.invariant-3.4",)
    ),
    "bhn.property-2.4": Unmechanised(
        "No node has both kinds of mark.", _OVERVIEW, ("bhn.invariant-3.6",)
    ),
    "bhn.theorem-3.3": Unmechanised(
        "A nice-partition can be kept in O(log³ n) worst-case time.",
        _TIME,
        ("bhn.definition-3.1", "bhn.theorem-6.3", "bhn.theorem-6.4", "bhn.lemma-5.2"),
    ),
    "bhn.lemma-4.1": _takes("UPDATE-STATUS", "O(log n)", "bhn.section-4.1"),
    "bhn.lemma-5.2": _takes(
        "FIX-DIRTY-NODE",
        "O(log² n)",
        *(f"bhn.lemma-{x}" for x in ("4.1", "5.3", "5.4", "5.5", "5.6")),
    ),
    "bhn.lemma-5.3": _takes("FIX-UP", "O(log n)", "bhn.figure-8", "bhn.lemma-4.2"),
    "bhn.lemma-5.4": _takes("FIX-DOWN-B", "O(β⁵ log n)", "bhn.figure-9", "bhn.lemma-4.2"),
    "bhn.lemma-5.5": _takes("FIX-DOWN", "O(β⁵ L log n)", "bhn.figure-10", "bhn.lemma-4.3"),
    "bhn.lemma-5.6": _takes("FIX-UP-B", "O(β⁵ log n)", "bhn.figure-11", "bhn.lemma-4.3"),
}


def statement_ids(paper: str) -> list[str]:
    """The numbered statements, then the claims that the paper makes in passing, by section."""
    numbered = [f"{paper}.{name}" for name in PAPERS[paper].numbered.split()]
    checked = {clause.statement for moment in moments_of(paper) for clause in moment.clauses}
    return numbered + sorted(checked.difference(numbered))


def title_of(statement_id: str) -> str:
    """The name in the paper, such as Theorem 6.3."""
    return statement_id.partition(".")[2].replace("-", " ", 1).capitalize()
