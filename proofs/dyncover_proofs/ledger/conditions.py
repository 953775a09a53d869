"""Conditions on the constants, for a reader: written from their formulas, with none to spare."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from dyncover_proofs.kernel.linear import expand
from dyncover_proofs.kernel.solver import Question, ask
from dyncover_spec.logic.terms import Expr, Term, disjunction, free_variables, negation
from dyncover_spec.logic.tracing import holds
from dyncover_spec.models.model import Model
from dyncover_spec.statements import Needs

_Monomial = tuple[Fraction, tuple[Term, ...]]

_NAMES = {"cheapest": "c_min", "dearest": "c_max"}
_NEGATED = {"<": ">=", "=": "!="}
_MIRRORED = {"<": ">", ">=": "<=", "=": "=", "!=": "!="}


def simplified(model: Model, needs: Iterable[Needs]) -> list[str]:
    """Wherever the algorithm is defined, these together are equivalent to all the needs."""
    kept, unmet = list[Term](), []
    for x in needs:
        if (formula := holds(x.met, model.c)) is False:
            unmet.append(x.text)  # a hypothesis can need what the user's values rule out
        else:
            kept += _conjuncts(formula)
    kept = list({id(x): x for x in kept}.values())
    for part in list(kept):
        others = [x for x in kept if x is not part]
        if _answer(model, [*others, negation(part)]) == "unsat":
            kept = others
    return [*unmet, *(_formula_text(x, list(model.constants)) for x in kept)]


def can_be_met(model: Model, needs: Iterable[Needs]) -> bool:
    """Whether the solver finds constants that meet them all at once."""
    return _answer(model, [holds(x.met, model.c) for x in needs]) == "sat"


def _answer(model: Model, formulas: list[Expr]) -> str:
    of_constants = [x for x in model.assumptions() if not free_variables(x)]
    return ask(Question([*of_constants, *formulas], linear=False))


def _conjuncts(formula: Expr) -> Iterator[Term]:
    """Tracing has made an `ite` of each `and` and `or`."""
    if formula is True:
        return
    is_negated = formula.operator == "not"
    inner = formula.arguments[0] if is_negated else formula
    parts = [negation(x) if is_negated else x for x in _branches(inner)]
    if inner.operator == "ite":
        for test, then in zip(
            (negation(inner.arguments[0]), inner.arguments[0]), parts, strict=True
        ):
            if then is False:
                yield from _conjuncts(test)
            else:
                is_certain = any(x is False for x in parts)
                yield from (x if is_certain else disjunction(test, x) for x in _conjuncts(then))
    elif inner.operator == ("or" if is_negated else "and"):
        yield from (x for part in parts for x in _conjuncts(part))
    else:
        yield formula


def _branches(formula: Term) -> tuple[Expr, ...]:
    if formula.operator == "ite":
        return formula.arguments[1:]
    return formula.arguments if formula.operator in ("and", "or") else ()


def _formula_text(formula: Term, constants: Sequence[str]) -> str:
    is_negated = formula.operator == "not"
    inner = formula.arguments[0] if is_negated else formula
    if inner.operator in _NEGATED:
        relation = _NEGATED[inner.operator] if is_negated else inner.operator
        return _comparison_text(inner.arguments[0] - inner.arguments[1], relation, constants)
    if inner.operator == "ite":
        return f"({' and '.join(_formula_text(x, constants) for x in _conjuncts(formula))})"
    if inner.operator not in ("and", "or"):
        return str(formula)
    parts = (_formula_text(x, constants) for x in inner.arguments)
    return f"{'not ' * is_negated}({f' {inner.operator} '.join(parts)})"


def _comparison_text(difference: Expr, relation: str, constants: Sequence[str]) -> str:
    """That the difference has this relation to 0, solved for one constant where that is simple."""
    parts = [(Fraction(q), factors) for q, factors in expand(difference).values()]
    unknown = [x for x in parts if x[1]]
    if not unknown:
        return f"{_sum_text(parts)} {relation} 0"
    uses = Counter(str(x) for _, factors in unknown for x in factors)
    lone = {str(x[1][0]): x for x in unknown if len(x[1]) == uses[str(x[1][0])] == 1}
    lead = next((lone[name] for name in constants if name in lone), unknown[0])[0]
    unit = abs(lead)
    if len(unknown) > 1:
        common = math.lcm(*(q.denominator for q, _ in parts))
        unit = Fraction(math.gcd(*(int(q * common) for q, _ in parts)), common)
    if lead < 0:
        unit, relation = -unit, _MIRRORED[relation]
    parts = [(q / unit, factors) for q, factors in parts]
    left = [(q, factors) for q, factors in parts if factors and q > 0]
    right = [(-q, factors) for q, factors in parts if not factors or q < 0]
    return f"{_sum_text(left)} {relation} {_sum_text(right)}"


def _sum_text(parts: Iterable[_Monomial]) -> str:
    ordered = sorted(parts, key=lambda x: (x[0] < 0, len(x[1])))
    return " + ".join(map(_product_text, ordered)).replace("+ -", "- ") or "0"


def _product_text(part: _Monomial) -> str:
    coefficient, factors = part
    counts = Counter(_NAMES.get(str(x), str(x)) for x in factors)
    names = sorted(counts, key=lambda name: (len(name), name))
    powers = [name + f"^{counts[name]}" * (counts[name] > 1) for name in names]
    return " ".join(powers if powers and coefficient == 1 else [str(coefficient), *powers])
