"""The theme, and the widgets that everything else is built from. They know nothing of runs."""
