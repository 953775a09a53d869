"""A stream through the algorithms: one run, a comparison, its history and its baselines."""
