"""What an edge weighs at each level, from the recursion of powers."""

from typing import Any

from dyncover_proofs.kernel import rules
from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, each, scale
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import Theory
from dyncover_proofs.theorems.common.signs import signs
from dyncover_spec.logic.terms import REAL, Expr, ceil_log, implies, power, variable
from dyncover_spec.models.names import i, j, k

many = variable("many", REAL)


def _recursion(p: Theory[Any], *exponents: Expr) -> list[Theorem]:
    return [at(rules.arithmetic(power(p.c.beta, k)), k=x) for x in exponents]


@lemma
def opposite_powers(p: Theory[Any]) -> Theorem:
    """β^k is positive, and β^k β^-k = 1."""
    up, down = power(p.c.beta, k), power(p.c.beta, -k)
    goal = (up > 0) & (down > 0) & (up * down == 1)
    further = at(down, k=k + 1)
    products = (
        signs(p.c.beta, up),
        signs(p.c.beta, further),
        scale([up], [further], [at(up, k=0)]),
    )
    natural = p.for_naturals(goal, k, _recursion(p, k, -k - 1), products, bare=True)
    return p.show(goal, natural, at(natural, k=-k), bare=True)


@lemma
def one_level(p: Theory[Any]) -> Theorem:
    """Units are positive, and shrink by the factor β from a level to the next."""
    unit, beta = p.m.unit, p.c.beta
    goal = (unit(k) > 0) & (unit(k) == beta * unit(k + 1)) & (unit(0) == p.m.full_weight)
    facts = (unit, opposite_powers(p), _recursion(p, -k - 1), scale([p.m.full_weight], [beta]))
    return p.show(goal, facts, bare=True)


@lemma
def one_unit(p: Theory[Any]) -> Theorem:
    """A unit and its multiples by β are positive, and in order."""
    unit, beta = p.m.unit(k), p.c.beta
    goal = (unit > 0) & (beta * unit > unit) & (beta**2 * unit > beta * unit)
    return p.show(goal & (p.m.unit(0) == p.m.full_weight), one_level(p), bare=True)


@lemma
def two_units(p: Theory[Any]) -> Theorem:
    """How the units of two levels compare."""
    unit, beta, step = p.m.unit, p.c.beta, one_level(p)
    facts = [at(step, k=i + k), at(step, k=i + k + 1)]
    further = p.for_naturals(unit(i + k) <= unit(i), k, facts, bare=True)
    goal = implies(j == i + 1, unit(i) == beta * unit(j)) & implies(
        j > i + 1, unit(i) >= beta**2 * unit(j)
    )
    steps = [at(step, k=x) for x in (i, i + 1, j)]
    return p.show(goal, steps, at(further, i=i + 2, k=j - i - 2), bare=True)


def ladder(p: Theory[Any]) -> list[Hint]:
    unit = p.m.unit
    return [each(one_unit(p), unit(k)), each(two_units(p), unit(i), unit(j))]


@lemma
def light_enough(p: Theory[Any]) -> Theorem:
    """At level ⌈log_β x⌉, x edges weigh no more than one at level 0."""
    level = ceil_log(p.c.beta, many)
    facts = (rules.arithmetic(level), at(opposite_powers(p), k=level), p.m.unit)
    full = p.m.full_weight
    products = scale([full], [power(p.c.beta, -level)], [full, power(p.c.beta, -level)], [many])
    return p.show(many * p.m.unit(level) <= full, facts, products, given=many > 0, bare=True)


@lemma
def bernoulli(p: Theory[Any]) -> Theorem:
    """Over k levels a unit shrinks by the factor 1 + k(β − 1) at least."""
    unit, epsilon = p.m.unit, p.c.beta - 1
    steps = [at(one_level(p), k=x) for x in (i + k, i + k + 1)]
    lower = unit(i + k + 1)
    products = (
        signs(unit(i + k) - p.c.beta * lower, 1 + k * epsilon),
        signs(lower, k, epsilon, epsilon),
    )
    return p.for_naturals(unit(i + k) * (1 + k * epsilon) <= unit(i), k, steps, products, bare=True)


def per(p: Theory[Any], level: Expr) -> Expr:
    """Turns a weight into a number of edges at this level."""
    return 1 / p.m.unit(level)


@lemma
def per_level(p: Theory[Any]) -> Theorem:
    """That factor is positive, and grows by β from a level to the next."""
    unit, this, further = p.m.unit(k), per(p, k), per(p, k + 1)
    steps = [at(one_level(p), k=x) for x in (k, k + 1)]
    products = [signs(this, unit), signs(this * unit - 1, further)]
    products += [signs(unit - p.c.beta * p.m.unit(k + 1), this, further)]
    products += [signs(further * p.m.unit(k + 1) - 1, this, p.c.beta)]
    goal = (this > 0) & (this * unit == 1) & (further == p.c.beta * this)
    return p.show(goal, steps, products, bare=True)


@lemma
def per_two_levels(p: Theory[Any]) -> Theorem:
    """It is no smaller at a higher level."""
    low, high, unit = per(p, i), per(p, j), p.m.unit
    products = [signs(unit(i) - unit(j), low, high)]
    products += [signs(low * unit(i) - 1, high), signs(high * unit(j) - 1, low)]
    facts = ([at(per_level(p), k=x) for x in (i, j)], ladder(p), products)
    return p.show(low <= high, facts, given=i <= j, bare=True)


@lemma
def many_levels(p: Theory[Any]) -> Theorem:
    """Over k levels a unit shrinks by the factor β^k."""
    unit, factor, beta = p.m.unit, power(p.c.beta, k), p.c.beta
    products = [signs(unit(i + k) - beta * unit(i + k + 1), factor), signs(factor, beta)]
    products += [signs(power(beta, k + 1) - beta * factor, unit(i + k + 1))]
    products += [signs(at(factor, k=0) - 1, unit(i))]
    facts = (at(one_level(p), k=i + k), _recursion(p, k), products)
    return p.for_naturals((unit(i + k) * factor == unit(i)) & (factor > 0), k, facts, bare=True)
