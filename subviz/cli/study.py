"""Run many algorithms on many instances."""
