"""The algorithms, each a generator of events."""
