"""The parts of the side panel that Explore and Compare share."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QFrame, QMenu, QPushButton, QScrollArea, QWidget

from subviz.algorithms.catalog import CATALOG
from subviz.bip.backends import NAMES
from subviz.explaining.numbers import counted
from subviz.gui.kit.text import plain_tip
from subviz.gui.kit.widgets import STRETCH, Line, button, choice, column, counter, form, holder, label, row, tool
from subviz.gui.workspace.opening import Opener
from subviz.gui.workspace.workspace import Workspace
from subviz.problem.limits import MAX_LAMBDA
from subviz.runs.settings import Settings


def side_panel(*cards: QWidget) -> QScrollArea:
    """It scrolls rather than make the window taller than a small screen."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(holder(column(*cards)))
    area.setFixedWidth(31 * area.fontMetrics().horizontalAdvance("n"))
    return area


def algorithm_choice() -> QComboBox:
    box = choice(
        "Algorithm", [entry.title + ("" if entry.in_paper else " (beyond the paper)") for entry in CATALOG.values()]
    )
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    for place, entry in enumerate(CATALOG.values()):
        box.setItemData(place, entry.name)
        box.setItemData(place, plain_tip(entry.description), Qt.ItemDataRole.ToolTipRole)
    return box


def time_limit_box(seconds: float) -> QDoubleSpinBox:
    box = QDoubleSpinBox(decimals=1, maximum=1e6, suffix=" s", value=seconds)
    box.setSpecialValueText("none")
    box.setAccessibleName("Time limit")
    box.setMinimumWidth(60)
    return box


class InstancePanel(QFrame):
    def __init__(self, workspace: Workspace, opener: Opener) -> None:
        super().__init__()
        self._workspace = workspace
        self.setProperty("role", "card")
        self.title, self.size_text, self.what_if = Line(role="heading"), Line(role="muted"), Line()
        self.k = counter("k, the number of sites to choose", 1, 1, 1)
        self.k.valueChanged.connect(lambda k: workspace.set_instance(workspace.instance.what_if(k=k)))
        self.clear = tool("Clear", "Keep and exclude no site", self._clear)
        examples = QPushButton("Examples")
        examples.setMenu(opener.examples_menu(QMenu(examples)))
        buttons = row(
            button("Open…", opener.choose_files, "An instance, a table or a saved run"),
            button("Generate…", lambda: opener.generator_wanted.emit()),
        )
        self.setLayout(
            column(
                self.title,
                self.size_text,
                row(label("Choose k ="), self.k, STRETCH),
                row(self.what_if, self.clear),
                buttons,
                examples,
                margin=8,
                spacing=4,
            )
        )
        workspace.instance_changed.connect(self._refresh)
        self._refresh()

    def hold_still(self) -> "InstancePanel":
        """Its height then never changes, so that a list below it stays under the pointer."""
        policy = self.clear.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.clear.setSizePolicy(policy)
        return self

    def _refresh(self) -> None:
        instance = self._workspace.instance
        (outside, inside), words = instance.fixing, instance.data.words
        clients = bool(instance.m) and instance.clients is not instance.sites
        self.title.setText(instance.title)
        self.title.setToolTip(plain_tip("\n".join([instance.title, *instance.notes])))
        self.size_text.setText(
            ", ".join([words.form, counted(instance.n, words.site), *[counted(instance.m, words.client)] * clients])
        )
        self.k.blockSignals(True)
        self.k.setRange(max(len(inside), 1), instance.n - len(outside))
        self.k.setValue(instance.k)
        self.k.blockSignals(False)
        self.what_if.setText(f"{len(inside)} kept, {len(outside)} excluded")
        for part in (self.what_if, self.clear):
            part.setVisible(bool(outside or inside))

    def _clear(self) -> None:
        self._workspace.set_instance(self._workspace.instance.what_if(keep=(), exclude=()))


class OptionsForm(QWidget):
    """An algorithm's options. Those that it does not use are greyed."""

    def __init__(self, algorithm: QComboBox) -> None:
        super().__init__()
        self._algorithm = algorithm
        self.bip = choice(
            "What solves the reduced BIPs. Type pulp:SOLVER for another of PuLP's solvers.", [*NAMES, "pulp:cbc"]
        )
        self.bip.setEditable(True)
        self.bip.setMinimumWidth(60)
        self.lam = counter("λ, the sets that SUB-ICG draws at a time", 0, MAX_LAMBDA, 0)
        self.lam.setSpecialValueText("10 × k")
        self.seed = counter("The seed of SUB-ICG's draws", 0, 2**31 - 1, 0)
        self.seed.setMinimumWidth(60)
        self.time_limit = time_limit_box(0)
        self.setLayout(
            form(("Back end", self.bip), ("λ", self.lam), ("Seed", self.seed), ("Time limit", self.time_limit))
        )
        algorithm.currentIndexChanged.connect(self._follow_algorithm)
        self._follow_algorithm()

    def settings(self) -> Settings:
        """Raises InputError if the back end's name is not known."""
        return Settings(
            self._algorithm.currentData(),
            self.bip.currentText().strip() if self.bip.isEnabled() else "auto",
            self.seed.value(),
            self.lam.value() or None,
            self.time_limit.value() or None,
        )

    def show_settings(self, settings: Settings) -> None:
        self._algorithm.setCurrentIndex(self._algorithm.findData(settings.algorithm))
        self.bip.setCurrentText(settings.bip)
        self.lam.setValue(settings.lam or 0)
        self.seed.setValue(min(settings.seed, self.seed.maximum()))
        self.time_limit.setValue(settings.time_limit or 0)

    def _follow_algorithm(self) -> None:
        algorithm = CATALOG[self._algorithm.currentData()]
        self.bip.setEnabled(algorithm.uses_pool)
        self.lam.setEnabled(algorithm.uses_lambda)
        self.seed.setEnabled(algorithm.uses_lambda)
