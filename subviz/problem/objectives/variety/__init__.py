"""Variety: more of a feature counts for less and less."""
