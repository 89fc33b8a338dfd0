"""Making a small instance by hand."""
