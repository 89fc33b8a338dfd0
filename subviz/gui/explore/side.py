"""Explore's own parts of the side panel: the algorithm, and the runs that are kept."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QSizePolicy

from subviz.gui.kit.text import plain_tip
from subviz.gui.kit.widgets import STRETCH, Tool, column, label, row, switch
from subviz.gui.workspace.methods import Methods
from subviz.gui.workspace.opening import Opener
from subviz.gui.workspace.panels import AlgorithmChoice, OptionsForm, described
from subviz.gui.workspace.workspace import Workspace


class AlgorithmPanel(QFrame):
    def __init__(self, methods: Methods) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.algorithm = AlgorithmChoice(methods)
        self.description = label(role="muted", wrap=True)
        self.options = OptionsForm(self.algorithm)
        self.unfold = switch("", "The back end, λ, the seed and the time limit", self._refresh)
        self.hands_on = Tool()
        self.hands_on.setText("Hands on ▾")
        self.hands_on.setToolTip("Try a set, steer the search, make an instance, practise, or write a method")
        self.hands_on.setProperty("role", "link")
        parts = (self.algorithm, self.description, row(self.unfold, STRETCH, self.hands_on), self.options)
        self.setLayout(column(label("Algorithm", "heading"), *parts, margin=8, spacing=4))
        self.algorithm.currentIndexChanged.connect(self._refresh)
        self._refresh()

    def choose(self, key: str) -> None:
        self.algorithm.choose(key)

    def _refresh(self) -> None:
        self.description.setText(described(self.algorithm.entry))
        self.unfold.setText(f"{'▾' if self.unfold.isChecked() else '▸'} Options")
        self.options.setVisible(self.unfold.isChecked())


class RunsPanel(QFrame):
    def __init__(self, workspace: Workspace, opener: Opener) -> None:
        super().__init__()
        self._workspace, self._opener = workspace, opener
        self.setProperty("role", "card")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Expanding)
        self.runs = QListWidget()
        self.runs.setSpacing(1)
        self.runs.setWordWrap(True)
        self.runs.setAccessibleName("Kept runs")
        self.runs.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.runs.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.runs.setMinimumHeight(40)
        self.runs.itemClicked.connect(self._open)
        self.runs.itemActivated.connect(self._open)
        self._hint = label("Each run is kept here, also after a restart.", "muted", wrap=True)
        layout = column(label("Runs", "heading"), self._hint, self.runs, margin=8, spacing=4)
        layout.setStretch(2, 1)
        self.setLayout(layout)
        workspace.kept_changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        position = self.runs.verticalScrollBar().value()
        self.runs.clear()
        for kept in self._workspace.runs():
            long = self.fontMetrics().horizontalAdvance(kept.headline) > 26 * self.fontMetrics().horizontalAdvance("n")
            item = QListWidgetItem(kept.headline.replace("  ", "\n    ", long) + f"\n    {kept.instance}", self.runs)
            item.setToolTip(
                plain_tip(f"{kept.headline}\n{kept.instance}\n✓ proven optimal, ≈ not proven, ✗ refuted, … unfinished")
            )
            item.setData(Qt.ItemDataRole.UserRole, str(kept.path))
        self.runs.verticalScrollBar().setValue(position)
        self._hint.setVisible(self.runs.count() == 0)

    def _open(self, item: QListWidgetItem) -> None:
        if (path := Path(item.data(Qt.ItemDataRole.UserRole))) not in self._workspace.unsaved:
            self._opener.open([path], remember=False)
