"""Views of a run. Each is a function of the state that it was last shown."""
