"""What the arguments for several papers share."""
