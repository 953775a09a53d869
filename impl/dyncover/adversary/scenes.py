"""How many hubs an episode has, and how large they get."""

from typing import Any, NamedTuple

from dyncover_spec.common.parameters import Parameters

_MOST_DEGREE = 20_000
_LARGEST_CROWD = 130


class Scene(NamedTuple):
    hubs: int
    degree: int  # no hub is pushed beyond it
    linking: float  # the chance that a new edge leads to another hub, not to a new leaf
    updates: int
    is_tide: bool = False  # its hubs grow as far as they may, and then lose every edge

    def within(self, nodes: int, edges: int) -> "Scene":
        hubs = max(1, min(self.hubs, nodes // 2, edges // 4))
        degree = max(1, min(self.degree, nodes - hubs, edges // hubs))
        return self._replace(hubs=hubs, degree=degree)


def tides_for(parameters: Parameters[Any]) -> list[Scene]:
    """A clique is built and taken apart, so that nodes fall while neighbours hold their edges.

    That decides how far a node of bch falls, and hubs that are pushed to and fro seldom get high
    enough together.
    """
    sizes = (16, 40, 100) if parameters.algorithm == "bch" else ()
    return [Scene(size, size - 1, 1, size * (size - 1), is_tide=True) for size in sizes]


def scenes_for(parameters: Parameters[Any]) -> list[Scene]:
    """Sized by the degrees at which a star's hub changes level."""
    c = parameters.constants
    if parameters.algorithm == "bhn":
        low, beta = min(c.beta**c.K, _MOST_DEGREE), c.beta
        high = min(low * beta, _MOST_DEGREE)
        crowds = dict.fromkeys(min(size, _LARGEST_CROWD) for size in (high, high * beta))
        return [
            Scene(2, low + beta, 0.2, 4 * low),
            Scene(2, high + beta, 0.2, 2 * high),
            Scene(3, low + beta, 0.2, 8 * low),
            Scene(1, high + beta, 0, 2 * high),
            Scene(3, high + beta, 0.3, 4 * high),
            Scene(5, high + beta, 0.5, 12 * high),
            *(Scene(size, size - 1, 1, size**2 * 2 // 3) for size in crowds),
        ]
    return [
        Scene(3, 4, 0.5, 40),
        Scene(2, 12, 0.2, 150),
        Scene(6, 6, 0.9, 200),
        Scene(4, 40, 0.3, 600),
        Scene(12, 12, 1, 600),
        Scene(3, 250, 0.2, 2000),
        Scene(40, 45, 0.9, 3000),
        Scene(1, 8000, 0, 20_000),  # at the paper's constants, bch needs it for a real fall
    ]
