"""The dialog in which a table or a benchmark file becomes an instance."""

from subviz.gui.dialogs.importing.dialog import ImportDialog

__all__ = ["ImportDialog"]
