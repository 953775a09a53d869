"""`explore --bmc`: the model that the proofs are about, unrolled a step at a time.

It shares no code with the implementation. That the two reach the same states is a check on both.

instance   the model on one finite graph, and the part of it that is unrolled
grounding  its terms in one state: sums are written out, and what is known is worked out
solving    z3's answers about what is left unknown
stepping   the steps that can be taken from one state
unrolling  the search, and its comparison with `explore`
"""
