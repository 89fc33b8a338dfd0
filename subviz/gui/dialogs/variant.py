"""Naming an algorithm with options, as on the command line."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from subviz.algorithms.own.method import Method
from subviz.gui.kit.widgets import choice, column, label, ok_or_cancel
from subviz.gui.workspace.methods import Methods
from subviz.problem.errors import InputError

_HOW = "Choose an algorithm, and change the options in its brackets. The back ends are native, highs and pulp."


class VariantDialog(QDialog):
    def __init__(self, parent: QWidget, methods: Methods) -> None:
        super().__init__(parent)
        self.setWindowTitle("Add a variant")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._methods, self.variant, self.complaint = methods, "", label(role="warning", wrap=True)
        examples = []
        for key, entry in methods.entries.items():
            own = entry.run.defaults() if isinstance(entry.run, Method) else {}
            options = [f"{name}={value}" for name, value in own.items()]
            options += ["lambda=5", "seed=0"] * entry.uses_lambda + ["bip=auto"] * entry.uses_pool
            examples += [f"{key}({', '.join(options)})"] * bool(options)
        self.field = choice("The algorithm, with its options", examples)
        self.field.setEditable(True)
        self.field.setCurrentIndex(1)
        parts = label(_HOW, wrap=True), self.field, self.complaint, ok_or_cancel(self, "Add")
        self.setLayout(column(*parts, margin=14, spacing=10))

    def accept(self) -> None:
        try:
            self.variant = self._methods.settings(self.field.currentText()).spec
        except InputError as error:
            self.complaint.setText(str(error))
        else:
            super().accept()
