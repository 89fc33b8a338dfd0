"""Exact submodular maximization, step by step."""
