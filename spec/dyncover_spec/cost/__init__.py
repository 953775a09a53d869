"""The cost model: what counts as a step, for every bound on running time.

In a hierarchy of rank f (bch, bhi, bmatching, bk and bhi15):

f steps  the edge of an update, and each edge that a move visits, however few ends it has
1 step   each level that a node tries, so each turn of a repair loop costs at least 1

In bhn, one step each:

- an update, a round, a call of FIX-DIRTY-NODE, and a pivot
- each level that case 2-a tries. The rest of UPDATE-STATUS belongs to the step that calls it
- a change to an edge's residual weight
- a node's look for partners in the residual matching, and each edge that it has to look at

bmatching's rounding counts apart, since its cost depends on chance: a draw, a withdrawal, an edge
that joins M_S, each node of a prefix tree on a path, and each edge of H_S that a small node passes.

A step may do a bounded number of operations on containers and on weights. To add, remove, find or
pick an item costs amortized expected constant time, as in a hash table or an array. To walk through
a container, or copy or free it, costs a step for each item. An operation on weights has unit cost,
as in the papers, though a weight has a number of digits proportional to L.

`work` is a part of the count: the edges visited, or bhn's rounds, calls and pivots.

bounds    a clause that holds a count to a formula in the constants
clock     the counts, and the moments at which they are judged
formulas  a formula as text, taken from the function that computes it
"""
