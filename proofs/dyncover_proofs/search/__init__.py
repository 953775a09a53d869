"""Guided search for counterexamples, where exhaustion cannot go.

settings    where an episode plays
episode     one run of the adversary
campaign    what has been seen, and which episode comes next
hunt        running the episodes, within the limits
shrink      making a find short
reach       what no search can get to
conclusion  search: all of these, and the verdict
"""
