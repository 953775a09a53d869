"""The one shape of a figure: a decorator, a docstring that names its place, and the paper's lines.

The primitives that a figure calls emit the events and hold the speed tricks.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from dyncover_spec.events import Entered, Left, Routine

Method = TypeVar("Method", bound=Callable[..., Any])


def figure(method: Method) -> Method:
    """A method that follows the paper, and that a subclass may override."""
    vars(method)["is_figure"] = True
    return method


def is_figure(member: object) -> bool:
    return hasattr(member, "is_figure")


def subroutine(routine: Routine) -> Callable[[Method], Method]:
    """A figure that is called on a node or an edge, and whose calls are events."""

    def decorate(method: Method) -> Method:
        @wraps(method)
        def reported(self: Any, subject: Any) -> Any:
            if not self.emit:
                return method(self, subject)
            self.emit(Entered(routine, *getattr(subject, "labels", None) or (subject.label,)))
            result = method(self, subject)
            self.emit(Left(routine, result))
            return result

        vars(reported)["routine"] = routine
        return figure(cast(Method, reported))

    return decorate
