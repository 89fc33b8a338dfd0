"""The functions that can be maximized."""
