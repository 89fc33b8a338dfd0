"""Asking for the title, the unit and the nouns."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLineEdit, QWidget

from subviz.gui.kit.widgets import column, form, label, ok_or_cancel
from subviz.gui.workspace.workspace import Workspace
from subviz.problem.nouns import Nouns


class WordsDialog(QDialog):
    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent)
        self.setWindowTitle("Title and words")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._workspace, instance = workspace, workspace.instance
        asked = {
            "Title": (instance.name, "such as Where to put our clinics", 120),
            "Unit of a trip": (instance.unit, "such as m, km or min", 12),
            "One site is a": (instance.nouns.site, "such as clinic", 24),
            "One client is a": (instance.nouns.client, "such as area", 24),
            "Weights count": (instance.nouns.weight, "such as people", 24),
            "Currency": (instance.nouns.currency, "such as $ or CHF", 8),
        }
        self.fields = {
            name: QLineEdit(text, placeholderText=hint, maxLength=max(most, len(text)))
            for name, (text, hint, most) in asked.items()
        }
        for name, field in self.fields.items():
            field.setAccessibleName(name)
            field.setMinimumWidth(34 * self.fontMetrics().averageCharWidth())
        hint = label(
            "They are used in the window and the report, and saved. No number is converted.", "muted", wrap=True
        )
        self.setLayout(column(form(*self.fields.items()), hint, ok_or_cancel(self, "Apply"), margin=12, spacing=8))

    def accept(self) -> None:
        title, unit, *nouns = (" ".join(field.text().split()) for field in self.fields.values())
        self._workspace.set_instance(replace(self._workspace.instance, name=title, unit=unit, nouns=Nouns(*nouns)))
        super().accept()
