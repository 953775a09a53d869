"""Figure 1 as a model."""

from collections.abc import Iterator

from dyncover_spec.bhi15 import statements
from dyncover_spec.bhi15.parameters import Constants, beta_and_slack
from dyncover_spec.bhi15.views import AT, Node
from dyncover_spec.levels.stepwise_model import StepwiseGraph
from dyncover_spec.logic.terms import Expr


class Bhi15Model(StepwiseGraph):
    paper, moments, figure = "bhi15", AT, statements.moves_one_level

    def declare(self) -> None:
        alpha = self.constant("alpha")
        shared = self.hierarchy(*beta_and_slack(alpha, self.constant("beta")))
        self.c = Constants(**vars(shared), alpha=alpha)
        super().declare()

    def assumptions(self) -> Iterator[Expr]:
        yield from super().assumptions()
        yield self.c.alpha >= 1

    def is_up_dirty(self, node: Node) -> bool:
        return statements.is_up_dirty(self.c, node)
