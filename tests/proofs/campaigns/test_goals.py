"""A goal that names a statement with parts."""

from dyncover_proofs.campaigns.goals import Goal
from dyncover_spec.monitor.judge import Coverage
from support import subject


def judged(goal, chosen):
    return {clause.statement for clause in Goal((goal,)).judge(chosen, only=True).clauses}


def test_its_parts_are_judged_where_they_are_claimed():
    whole = {"bhi.theorem-2.3", "bhi.theorem-2.11", "bhi.invariant-2.9"}
    assert judged("bhi.theorem-2.3", subject("bhi")) == whole
    assert judged("bhi.theorem-2.3", subject("bhi", mu=100)) == whole - {"bhi.theorem-2.11"}


def test_with_no_clause_of_its_own_its_parts_must_fire():
    idle = Goal(("bhn.property-2.4",)).idle(subject("bhn"), Coverage())
    assert idle == ["bhn.invariant-3.6/marks-point-one-way"]
