"""The field's own benchmark files: OR-Library's and TSPLIB's."""
