"""The monitor of bhn, whose edges have shadow-levels and whose steps are nested calls."""
