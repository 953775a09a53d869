"""The arguments, a folder for each paper. Importing a module registers its own."""

from typing import Any

from dyncover_proofs.reasoning.session import Session
from dyncover_proofs.theorems.bch.hierarchy import Bch

SESSIONS: dict[str, type[Session[Any]]] = {x.model.paper: x for x in (Bch,)}
