"""A program's own cover or matching: whether it is valid, and how near the optimum."""
