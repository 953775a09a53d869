"""Would bch still be right if a Down-Dirty node fell just one level at a time?

dyncover explore bch --nodes 4 --preset small --plugin examples/lazy_fall.py --goal bch.claim-3.2
dyncover search bch --preset small --plugin examples/lazy_fall.py --goal mine.conjecture-1
"""

from dyncover import BCH
from dyncover.levels import Node
from dyncover_spec.bch import views
from dyncover_spec.bch.parameters import Constants
from dyncover_spec.statements import statement


class LazyFall(BCH):
    def level_to_fall_to(self, v: Node) -> int:
        return v.level - 1


@statement("mine.conjecture-1", views.DOWN_JUMP)
def lands_light(c: Constants, jump: views.Jump) -> bool:
    """A node that has fallen weighs at most 1/β."""
    return jump.after.weight * c.beta <= c.one
