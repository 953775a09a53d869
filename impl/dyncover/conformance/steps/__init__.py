"""Following the steps of a log with the monitor."""
