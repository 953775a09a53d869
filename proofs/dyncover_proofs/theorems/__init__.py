"""The arguments, a folder for each paper. Importing a module registers its own."""

from typing import Any

from dyncover_proofs.reasoning.code import CodeArgument
from dyncover_proofs.reasoning.theory import Theory
from dyncover_proofs.theorems.bch.code import BCH
from dyncover_proofs.theorems.bch.hierarchy import Bch
from dyncover_proofs.theorems.bhi.levels import Bhi
from dyncover_proofs.theorems.bhi15.statements import Bhi15
from dyncover_proofs.theorems.bhn.code import BHN
from dyncover_proofs.theorems.bhn.progress import Bhn
from dyncover_proofs.theorems.bk.statements import Bk
from dyncover_proofs.theorems.bmatching.fractional import BMatching
from dyncover_proofs.theorems.levels.code import STEPWISE

THEORIES: dict[str, type[Theory[Any]]] = {
    x.model.paper: x for x in (Bch, Bhn, Bhi, BMatching, Bk, Bhi15)
}
CODE: dict[str, CodeArgument] = dict.fromkeys(THEORIES, STEPWISE) | {"bch": BCH, "bhn": BHN}
