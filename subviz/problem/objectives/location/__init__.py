"""Benefits, costs and coverage: each client counts its best chosen site."""
