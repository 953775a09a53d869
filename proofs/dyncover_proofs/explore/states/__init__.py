"""Which states there are, and which of them are the same."""
