"""Products, as hints that keep a question linear."""

from functools import cache

from dyncover_proofs.kernel import rules
from dyncover_proofs.kernel.rules import Theorem
from dyncover_spec.logic.terms import REAL, Expr, implies, variable

_A, _B = variable("a", REAL), variable("b", REAL)


@cache
def _rule_of_signs() -> Theorem:
    a, b = _A, _B
    is_zero = (a * b == 0) == ((a == 0) | (b == 0))
    is_positive = implies(a > 0, (a * b > 0) == (b > 0)) & implies(a < 0, (a * b > 0) == (b < 0))
    return rules.solve(is_zero & is_positive, [], linear=False)


def signs(first: Expr, *others: Expr) -> list[Theorem]:
    """The sign of a product, from those of its factors. So `signs(b - a, m)` scales a ≤ b by m."""
    facts = []
    for factor in others:
        facts.append(rules.instantiate(_rule_of_signs(), [(_A, first), (_B, factor)]))
        first = first * factor
    return facts
