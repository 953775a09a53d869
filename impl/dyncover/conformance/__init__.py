"""Judging other people's implementations."""
