"""Influence: each chosen source has its own chance to reach each target."""
