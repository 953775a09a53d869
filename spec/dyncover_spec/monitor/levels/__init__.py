"""The monitors of the algorithms in which an edge takes the highest level among its ends."""
