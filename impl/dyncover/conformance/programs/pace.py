"""How large a trace a program can be given without seeming to hang."""

_FIRST_SIZE = 60
_NOISE = 0.002  # seconds


class Pace:
    """A program that prints only at its end is silent for all of its run."""

    def __init__(self, timeout: float) -> None:
        self._timeout = timeout
        self._start_up = timeout
        self._waits: list[tuple[int, float]] = []  # of the larger traces, each with its size
        self._longest_wait = 0.0

    def note(self, size: int, wait: float) -> None:
        self._start_up, self._longest_wait = (
            min(self._start_up, wait),
            max(self._longest_wait, wait),
        )
        self._waits.append((size, wait))
        largest = max(size for size, _ in self._waits)
        self._waits = [x for x in self._waits if 4 * x[0] >= largest][-8:]

    @property
    def patience(self) -> float:
        """A wait that is likely to be a hang."""
        return min(self._timeout, 0.2 + 4 * (self._longest_wait or self._timeout))

    @property
    def allowance(self) -> float:
        """The size for a quarter of the timeout, even if time grows as the cube of the length."""
        spare = max(0.0, self._timeout - self._start_up) / 4
        sizes = (
            size * (spare / max(wait - self._start_up, _NOISE)) ** (2 / 3)
            for size, wait in self._waits
        )
        return float(max(_FIRST_SIZE, min(sizes, default=0)))
