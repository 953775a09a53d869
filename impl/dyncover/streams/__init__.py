"""Streams of updates: what they consist of, reading and generating them, and safe file output."""
