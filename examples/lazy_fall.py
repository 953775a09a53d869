"""A bch node that falls one level at a time, with one true conjecture and one false one.

dyncover prove --plugin examples/lazy_fall.py
"""

from dyncover import BCH
from dyncover.levels import Node
from dyncover_spec.bch import views
from dyncover_spec.bch.parameters import Constants
from dyncover_spec.statements import statement


class LazyFall(BCH):
    name = "lazy-fall"
    waives = ("bch.section-3/falls-to-highest-heavy-level",)

    def level_to_fall_to(self, v: Node) -> int:
        return v.level - 1


@statement("mine.conjecture-1", views.DOWN_JUMP)
def lands_light(c: Constants, jump: views.Jump) -> bool:
    """A node that has fallen weighs at most 1/(αβ)."""
    return jump.after.weight * c.alpha * c.beta <= c.one


@statement("mine.conjecture-2", views.DOWN_JUMP, given=lambda c, jump: jump.after.level > 0)
def lands_clean(c: Constants, jump: views.Jump) -> bool:
    """A node that has fallen, and not to level 0, is no longer Down-Dirty."""
    return jump.after.weight * c.alpha * c.beta**2 > c.one
