"""From cells to an instance: wide and long tables, points, weights, and what the values mean."""
