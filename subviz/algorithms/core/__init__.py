"""What algorithms are built from: the search, its lists and its pool, the events, steering and threads."""
