"""Readers of other people's formats: tables, arrays, point lists and benchmark files."""

from subviz.readers.complaints import ChoiceNeeded
from subviz.readers.options import ReadOptions
from subviz.readers.recognise import read_instance

__all__ = ["ChoiceNeeded", "ReadOptions", "read_instance"]
