"""Readers of other people's formats: tables, arrays, point lists and benchmark files."""

from subviz.files.readers.options import ReadOptions
from subviz.files.readers.problems import ChoiceNeeded
from subviz.files.readers.recognise import read_instance

__all__ = ["ChoiceNeeded", "ReadOptions", "read_instance"]
