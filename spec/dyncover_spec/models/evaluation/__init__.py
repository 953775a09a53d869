"""Runs a model on a finite graph, by evaluating the terms that are proved about.

execution    a run: its assumptions, steps and views
program      formulas, views and effects as Python functions
library      the symbols that those call
expressions  one term as a Python expression
support      the few nodes or edges at which a term can matter
cells        the state, and the sums that are kept up to date with it
"""
