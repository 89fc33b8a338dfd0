"""The Plan tab, for whoever wants the answer and not the algorithm."""
