"""What bhi, bmatching, bk and bhi15 share: a dirty node moves one level at a time.

parameters      their constants and their scale
cost            what a move costs, in bch too
stepwise        their views, their moments and their loop
model           levels and weights on the whole graph, which bch has too
stepwise_model  their steps, which the proofs are about
"""
