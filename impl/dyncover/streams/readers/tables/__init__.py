"""Text in rows and columns: from its dialect, to its header, to the columns that hold edges."""
