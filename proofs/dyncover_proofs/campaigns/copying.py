"""Ways back to an earlier state of a structure and its monitor, whatever classes they use."""

import io
import pickle
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from dyncover.structure import AnyCover
from dyncover_proofs.campaigns.snapshots import OpaqueError, Snapshot

Rewind = Callable[[], AnyCover]


class Freezer:
    """Copies share the original's constants and tally. The bytes are never stored."""

    def __init__(self, original: AnyCover) -> None:
        self._shared = shared = [original.parameters, original.c, original.units]
        if monitor := original.monitor:
            shared += [monitor.tally, monitor.rules, monitor.agreed]
        self._index = {id(item): index for index, item in enumerate(shared)}

    def freeze(self, structure: AnyCover) -> bytes:
        _detach(structure)
        stream = io.BytesIO()
        pickler = _Pickler(stream, pickle.HIGHEST_PROTOCOL)
        pickler.index = self._index
        pickler.dump(structure)
        return stream.getvalue()

    def thaw(self, frozen: bytes) -> AnyCover:
        unpickler = _Thawer(io.BytesIO(frozen))
        unpickler.shared = self._shared
        structure: AnyCover = unpickler.load()
        return structure

    def rewinder(self, frozen: bytes) -> Rewind:
        return self.saved(self.thaw(frozen))

    def saved(self, structure: AnyCover) -> Rewind:
        """Each call gives the present state again, and may take back what any other call gave."""
        _detach(structure)
        try:
            return Snapshot(structure, self._index).rewind
        except OpaqueError:
            return partial(self.thaw, self.freeze(structure))


def _detach(structure: AnyCover) -> None:
    """Whoever drives the structure is no part of its state."""
    structure.chooser, structure.emit = None, structure.monitor


class _Pickler(pickle.Pickler):
    index: Mapping[int, int]

    def persistent_id(self, item: Any) -> int | None:
        return self.index.get(id(item))


class _Thawer(pickle.Unpickler):
    shared: Sequence[Any]

    def persistent_load(self, index: int) -> Any:
        return self.shared[index]
