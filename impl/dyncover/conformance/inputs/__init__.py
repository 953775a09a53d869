"""Traces that are aimed at the constants of a header."""
