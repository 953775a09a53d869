"""The constants of our potential for bk. Its rates are of the order 1/√ε."""

from typing import NamedTuple

from dyncover_proofs.kernel import rules
from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.theorems.bk.statements import Bk
from dyncover_proofs.theorems.common.powers import (
    bernoulli,
    light_enough,
    many_levels,
    one_level,
    opposite_powers,
)
from dyncover_proofs.theorems.common.signs import signs
from dyncover_spec.bk import running_time
from dyncover_spec.logic.terms import Expr, Kind, Term, ceil_log, inverse, power
from dyncover_spec.models.names import k, v


def _defining(term: Expr) -> list[Theorem]:
    """Nothing is needed where ε is known, for the term is a number then."""
    return [rules.arithmetic(term)] if type(term) is Term else []


def _growth(p: Bk, start: Expr, levels: Expr) -> Theorem:
    return at(many_levels(p), i=start, k=levels)


def root(p: Bk) -> Expr:
    """About 1/√ε."""
    return power(p.c.beta, running_time.half(p.c))


@lemma
def root_is_near(p: Bk) -> Theorem:
    """Its square lies between 1/ε and β²/ε, and it is at least 1 + ε times its exponent."""
    c, unit, half, r = p.c, p.m.unit, running_time.half(p.c), root(p)
    epsilon = c.beta - 1
    log, low = ceil_log(c.beta, inverse(epsilon)), unit(2 * half)
    whole = epsilon * inverse(epsilon) - 1
    products = [
        signs(c.one - inverse(epsilon) * unit(log), epsilon),
        signs(whole, unit(log)),
        signs(inverse(epsilon), epsilon),
        signs(1 - epsilon, c.one),
    ]
    fits = (unit(log) <= epsilon * c.one) & (log >= 1) & (half >= 1)
    fits = p.show(fits, at(light_enough(p), many=inverse(epsilon)), products)
    below = power(c.beta, log - 1)
    products += [
        signs(inverse(epsilon) - below, unit(log - 1), epsilon),
        signs(whole, unit(log - 1)),
        signs(unit(log - 1) * below - c.one, epsilon),
    ]
    facts = (fits, _defining(log), _growth(p, 0, log - 1), products)
    is_tight = p.show(unit(log - 1) > epsilon * c.one, facts)
    steps = [at(one_level(p), k=2 * half - 2), signs(unit(2 * half - 1) - c.beta * low, c.beta)]
    near = p.show(
        (low <= epsilon * c.one) & (c.beta**2 * low >= epsilon * c.one), fits, is_tight, steps
    )

    grown = [_growth(p, 0, half), _growth(p, half, half), signs(low * r - unit(half), r)]
    products = [
        signs(epsilon * c.one - low, r, r),
        signs(c.beta**2 * low - epsilon * c.one, r, r),
        signs(low * r * r - c.one, c.beta, c.beta),
        signs(epsilon * r * r - 1, c.one),
        signs(c.beta**2 - epsilon * r * r, c.one),
        signs(r - 1 - half * epsilon, unit(half)),
        signs(half, epsilon),
    ]
    goal = (epsilon * r * r >= 1) & (epsilon * r * r <= c.beta**2) & (r >= 1 + half * epsilon)
    goal &= (r >= 1) & (half >= 1) & (low <= epsilon * c.one)
    return p.show(goal, fits, near, grown, at(bernoulli(p), i=0, k=half), products)


class Rates(NamedTuple):
    worth: Expr  # b: of a shortfall in weight. An excess is worth b − 1
    ahead: Expr  # s: the shortfall also looks at the node's weight so many levels up
    growth: Expr  # β^s
    knee: Expr  # a level at which an edge weighs at most ε
    values: Hint  # unfolds them
    suit: Theorem


@lemma
def rates(p: Bk) -> Rates:
    """β^s is about 1 + √ε, which is small beside bε and large beside 1/b."""
    c, r, epsilon = p.c, root(p), p.c.beta - 1
    target = 1 + inverse(r)
    levels = ceil_log(c.beta, target)
    values = {"worth": 8 * r, "ahead": levels, "growth": power(c.beta, levels)}
    named = [p.name(name, Kind.SAME, [], x) for name, x in values.items()]
    named.append(p.name("knee", Kind.SAME, [], 2 * running_time.half(c)))
    b, s, growth, knee = named
    sigma, short = values["growth"], power(c.beta, levels - 1)
    whole = r * inverse(r) - 1
    products = [
        signs(inverse(r), r),
        signs(sigma - target, r),
        signs(target - short, c.beta, r),
        signs(sigma - c.beta * short, r),
        signs(whole, c.beta),
    ]
    facts: Hint = (root_is_near(p), _defining(levels), _defining(short), products)
    near = p.show(
        (r * (sigma - 1) >= 1) & (r * (sigma - 1) <= epsilon * r + c.beta) & (sigma > 1), facts
    )
    products = [signs(r - 1, sigma - 1), signs(4 * epsilon * r - sigma + 1, r)]
    products += [signs(b - 8 * r, x) for x in (epsilon, growth)]
    goal = (b >= 8) & (growth > 1) & (2 * (growth - 1) <= b * epsilon)
    goal &= (
        (b - 2 + 2 * growth <= (b - 2) * growth) & (knee >= 0) & (p.m.unit(knee) <= epsilon * c.one)
    )
    small = p.show(goal, root_is_near(p), near, products)
    back = power(c.beta, -levels)
    products = [signs(sigma - 1, back), signs(1 - back, c.one)]
    facts = (near, at(opposite_powers(p), k=levels), at(rules.unfold(p.m.unit(k)), k=levels))
    is_up = p.show(s >= 1, facts, products)
    shrinks = p.show(p.m.unit(k + s) * growth == p.m.unit(k), is_up, _growth(p, k, levels))
    suit = p.together([small, is_up, shrinks])
    p.sealed |= {x.operator for x in named}
    return Rates(b, s, growth, knee, [x.operator for x in named], suit)


@lemma
def floor_is_known(p: Bk) -> Theorem:
    """It is 1 − ε."""
    floor, rest = p.m.floor(v), 2 - p.c.beta
    products = (signs(floor * p.c.slack - p.c.one, rest), signs(p.c.slack * rest - 1, floor))
    return p.show(floor == rest * p.c.one, products)
