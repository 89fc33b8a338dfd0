"""The banner that says what is wrong with a user's method: a refuted bound, an exception, or a file that fails."""

import html

from PySide6.QtCore import Qt, Signal

from subviz.explaining.results import fault_lines
from subviz.gui.explore.banner import Banner
from subviz.gui.explore.player import Player
from subviz.gui.kit import theme
from subviz.gui.kit.widgets import button
from subviz.gui.workspace.methods import Methods


class MethodBar(Banner):
    fault_wanted = Signal()

    def __init__(self, player: Player, methods: Methods) -> None:
        super().__init__(lines=2)
        self._player, self._methods = player, methods
        self._said: object = None
        self.go = button("Go to the step", self.fault_wanted.emit, "Where the bound was claimed")
        self.buttons.addWidget(self.go)
        self.buttons.addWidget(button("Close", self.hide))
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.hide()

    def colour(self) -> str:
        return theme.current().danger

    def refresh(self) -> None:
        """Once it is closed, it stays so until there is something else to say."""
        timeline, troubles = self._player.timeline, list(self._methods.troubles.values())
        error = timeline.run.error if timeline.run and timeline.algorithm.foreign else ""
        self.go.setVisible(bool(timeline.fault and timeline.fault[0] != self._player.cursor and not troubles))
        if self._said == (said := (timeline, troubles, error, timeline.fault)):
            return
        self._said, heading, lines = said, "", list[str]()
        if troubles:
            heading, lines = "A method's file cannot be run. Mend it, and save it again.", troubles[-1].split("\n")
        elif timeline.fault:
            heading, lines = f"The referee has refuted {timeline.algorithm.title}", fault_lines(timeline)
        elif error:
            heading, lines = f"{timeline.algorithm.title} has failed. Its best set is kept.", error.split("\n")
        self.heading.setText(heading)
        first, *code = (html.escape(line.strip()) for line in lines or [""])
        self.text.setText(
            "<br>".join(
                [first, *(line if timeline.fault and not troubles else f"<code>{line}</code>" for line in code)]
            )
        )
        self.setVisible(bool(lines))
