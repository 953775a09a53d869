"""Readers for update streams and graph files. Each yields records and keeps none."""
