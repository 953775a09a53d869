"""The arguments for bmatching, as far as they involve no chance.

File          Section
fractional    4, 4.1  Theorem 4.1 and Lemma 4.10
rounding      4, 4.1  that the rounded sets are b-matchings
sizes         4.1     that one of them is large, in the events of Lemmas 4.5 and 4.6
running_time  4, 4.4  the update time, and the draws of Lemma 4.7
"""

from dyncover_proofs.theorems.bmatching import fractional, rounding, running_time, sizes

__all__ = ["fractional", "rounding", "running_time", "sizes"]
