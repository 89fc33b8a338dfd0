"""A user's own set function."""
