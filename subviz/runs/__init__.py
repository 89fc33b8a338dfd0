"""Running an algorithm, recording its events, and reading its state at a cursor."""
