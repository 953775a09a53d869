"""The whole graph and its steps, which the proofs are about.

graph    levels, marks and weights, and the views of nodes and edges
updates  sections 3, 4.1 and 6: an update, its rounds, UPDATE-STATUS and the residual matching
repairs  sections 4.2 to 5: FIX-DIRTY-NODE and its pivots
"""
