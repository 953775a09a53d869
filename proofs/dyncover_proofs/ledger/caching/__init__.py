"""Results that are kept from one command to the next."""
