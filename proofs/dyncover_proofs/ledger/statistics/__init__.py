"""Tests of what bmatching claims with high probability, by running it with seed after seed.

instances  the streams of updates
draws      the rounding that a stream leaves behind, for any seed
claims     those draws, held to the clauses
trial      how often a clause failed, and what that shows
"""

from dyncover_proofs.ledger.statistics.claims import trials
from dyncover_proofs.ledger.statistics.trial import Trial

__all__ = ["Trial", "trials"]
