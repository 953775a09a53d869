"""The model of sections 2 and 3, put together from its parts."""

from collections.abc import Iterator

from dyncover_spec.bhi.bank_model import BankModel
from dyncover_spec.bhi.programs_model import AnyDual, AnyMaximal
from dyncover_spec.bhi.static_model import StaticModel
from dyncover_spec.models.model import Seen


class BhiModel(BankModel, StaticModel):
    def declare(self) -> None:
        super().declare()
        self.maximal, self.dual = AnyMaximal(self), AnyDual(self)

    def state_views(self) -> Iterator[Seen]:
        yield from super().state_views()
        yield self.maximal.against(self.rival_matching)
        yield self.dual.without_z()
