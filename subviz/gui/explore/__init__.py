"""The Explore tab: one run, on one cursor."""
