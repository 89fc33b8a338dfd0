"""A state of a run in words and numbers: its step, its result, its landscape and its BIP."""
