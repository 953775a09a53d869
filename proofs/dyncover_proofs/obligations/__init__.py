"""The arguments. Importing a module registers its obligations."""

from dyncover_proofs.obligations import (
    bch_accounting,
    bch_hierarchy,
    bhi_bank,
    bhi_partition,
    bhn_abstraction,
    bhn_budgets,
    bhn_chains,
    bhn_edges,
    bhn_induction,
    bhn_partition,
    bhn_section_7,
    stepwise,
)

__all__ = [
    "bch_accounting",
    "bch_hierarchy",
    "bhi_bank",
    "bhi_partition",
    "bhn_abstraction",
    "bhn_budgets",
    "bhn_chains",
    "bhn_edges",
    "bhn_induction",
    "bhn_partition",
    "bhn_section_7",
    "stepwise",
]
