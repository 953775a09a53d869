"""Pages that open from disk. Each carries its own style and script, and asks for nothing."""
