"""Ways to settle a statement: z3 obligations, the model checker, the search and witnesses."""
