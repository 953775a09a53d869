"""Figure 1 as a model, with the up-dirty nodes of section 4.1."""

from collections.abc import Iterator

from dyncover_spec.bk import statements
from dyncover_spec.bk.parameters import beta_and_slack
from dyncover_spec.bk.views import AT, Node
from dyncover_spec.levels.stepwise_model import StepwiseGraph
from dyncover_spec.logic.terms import Expr


class BkModel(StepwiseGraph):
    paper, moments, figure = "bk", AT, statements.moves_one_level

    def declare(self) -> None:
        self.c = self.hierarchy(*beta_and_slack(self.constant("epsilon")))
        super().declare()

    def assumptions(self) -> Iterator[Expr]:
        yield from super().assumptions()
        yield self.constants["epsilon"] < 1

    def is_up_dirty(self, node: Node) -> bool:
        return statements.is_up_dirty(self.c, node)

    def is_in_cover(self, node: Node) -> bool:
        return node.weight >= node.floor
