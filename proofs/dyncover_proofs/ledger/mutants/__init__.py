"""Deliberate faults in rules and implementations, to show that the checks can fail."""
