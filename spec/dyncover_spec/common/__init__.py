"""What all the papers share: exact numbers, the constants of a run, and a few views."""
