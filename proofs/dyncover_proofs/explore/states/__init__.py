"""Which states there are, which of them are the same, and how to get back to one."""
