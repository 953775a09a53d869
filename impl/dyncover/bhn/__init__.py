"""bhn: a (2 + ε)-approximate cover and fractional matching with worst-case update time.

File        Section
residual    3         Lemma 3.2: the matching within level K, and the cover
graph       3.4       the data structures
rows        3.2       Table 1, as code that reads a stored node
primitives  3.3, 3.4  the steps that the figures are made of, and their events
algorithm   4 to 6    BHN: Figures 3 to 12 and UPDATE-STATUS
"""

from dyncover.bhn.algorithm import BHN

__all__ = ["BHN"]
