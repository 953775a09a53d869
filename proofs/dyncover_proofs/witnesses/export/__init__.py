"""A witness in other forms: frames for a viewer, an ITF trace and test vectors."""
