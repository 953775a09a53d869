"""An exact weight that NetworkX's writers and `json` can save."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

_OPERATIONS = ("add", "sub", "mul", "truediv", "floordiv", "mod", "divmod", "pow")
_COMPARISONS = ("eq", "lt", "le", "gt", "ge")
_OTHERS = ("hash", "bool", "neg", "pos", "abs", "round", "trunc", "floor", "ceil")


class _ListedAsFloat(type):
    """The writers of GraphML and GEXF look a value's very type up in a dict."""

    def __eq__(cls, other: object) -> bool:
        return other is cls or other is float

    def __hash__(cls) -> int:
        return hash(float)


class PortableFraction(float, metaclass=_ListedAsFloat):
    """It is written as the nearest float, and stands in for its Fraction in all else."""

    __slots__ = ("_exact",)
    _exact: Fraction

    def __new__(cls, exact: Fraction) -> "PortableFraction":
        self = super().__new__(cls, exact)
        self._exact = exact
        return self

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """Or a Fraction on the left of an operator would round itself to meet a float."""
        return Fraction

    def __getattr__(self, name: str) -> Any:
        return getattr(self._exact, name)

    def __ne__(self, other: object) -> bool:
        return self._exact != other

    def __int__(self) -> int:
        return int(self._exact)

    def as_integer_ratio(self) -> tuple[int, int]:
        return self._exact.as_integer_ratio()

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return PortableFraction, (self._exact,)


def _passed_on(name: str) -> Callable[..., Any]:
    return lambda self, *others: getattr(self._exact, name)(*others)


for _name in (*_OPERATIONS, *(f"r{x}" for x in _OPERATIONS), *_COMPARISONS, *_OTHERS):
    setattr(PortableFraction, f"__{_name}__", _passed_on(f"__{_name}__"))
