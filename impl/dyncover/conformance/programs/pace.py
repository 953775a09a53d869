"""How large a trace a program can be given without seeming to hang."""

from dyncover.conformance.inputs.composing import Extent

_LEAST = Extent(size=60, length=24)
_NOISE = 0.002  # seconds


class Pace:
    """A program that prints only at its end is silent for all of its run."""

    def __init__(self, timeout: float) -> None:
        self._timeout = self._start_up = timeout
        self._longest_wait = 0.0
        # By each measure: the largest traces, each with the longest wait in it.
        self._waits: tuple[list[tuple[float, float]], ...] = ([], [])

    def note(self, extent: Extent, wait: float) -> None:
        self._start_up, self._longest_wait = (
            min(self._start_up, wait),
            max(self._longest_wait, wait),
        )
        for measure, waits in zip(extent, self._waits, strict=True):
            waits.append((measure, wait))
            largest = max(waits)[0]
            waits[:] = [x for x in waits if 4 * x[0] >= largest][-8:]

    @property
    def patience(self) -> float:
        """A wait that is likely to be a hang."""
        return min(self._timeout, 0.2 + 4 * (self._longest_wait or self._timeout))

    @property
    def allowance(self) -> Extent:
        """For a quarter of the timeout, even if time grows as a measure to the power 3/2."""
        spare = max(0.0, self._timeout - self._start_up) / 4

        def most(least: float, waits: list[tuple[float, float]]) -> float:
            limits = (x * (spare / max(y - self._start_up, _NOISE)) ** (2 / 3) for x, y in waits)
            return float(max(least, min(limits, default=0)))

        return Extent(*map(most, _LEAST, self._waits))
