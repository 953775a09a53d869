"""Judging other people's implementations.

headers    what a log says that it is
logs       judging a whole log
traces     holding its updates to the trace that it was given
graph      the edges that those updates leave
steps/     following its steps with the monitor, in each form, and saying what was due
answers/   its own cover or matching, and the optimum
inputs/    traces that are aimed at the constants of a header
programs/  running a program on those, and shrinking what fails
"""
