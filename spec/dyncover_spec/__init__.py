"""What must be true: the papers' statements as predicates, and the monitor that checks them."""
