"""The bar that runs, steps and rewinds, and the actions behind it."""

import math
from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QMenu, QToolButton

from subviz.algorithms.core.events import Improved
from subviz.gui.explore.player import FASTEST_PACE, Player
from subviz.gui.kit.icons import icon
from subviz.gui.kit.scrubber import Scrubber
from subviz.gui.kit.widgets import Tool, action, button, keep_arrow_keys, label, row, switch
from subviz.runs.timeline import LANDMARKS

_NOTCHES = 34
"""Of the speed slider. The last is unlimited."""


class Transport(QFrame):
    """`begin` starts a new run, and takes the keywords of `Player.start`."""

    def __init__(self, player: Player, begin: Callable[..., None], notice: Callable[[str], None]) -> None:
        super().__init__()
        self._player, self._begin, self._notice = player, begin, notice
        self.setProperty("role", "card")
        self.run_action = action(self, "&Run", self._run_or_pause, "F5", "Ctrl+R")
        self.step_action = action(self, "S&tep forward", self._step, "Right", "F10")
        self.stop_action = action(self, "&Stop", player.stop, "Shift+F5", "Ctrl+.")
        self.moves = {
            "first": action(self, "&First step", lambda: player.seek(0), "Home"),
            "back": action(self, "Step &back", lambda: player.seek(player.cursor - 1), "Left", "Shift+F10"),
            "play": action(self, "Repla&y", self._play_or_pause, "F6"),
            "forward": self.step_action,
            "last": action(self, "&Latest step (live)", player.go_live, "End"),
        }
        self.run_button = button("Run", self.run_action.trigger, "Run, pause or resume (F5)", primary=True)
        self.run_button.setMinimumWidth(self.fontMetrics().horizontalAdvance("Resume") + 40)
        self.step_button = button("Step", self.step_action.trigger, "One step on (→)")
        self.stop_button = button("Stop", self.stop_action.trigger, "End the run, and keep its best set (Shift+F5)")
        self.move_buttons = {name: _icon_button(name, move) for name, move in self.moves.items()}
        self.jump_menu = self._jump_menu()
        jump = Tool()
        jump.setText("Jump ▾")
        jump.offer(self.jump_menu)
        self.scrubber = Scrubber("Step of the run")
        self.scrubber.setToolTip("Drag to rewind. A green mark is a new best set.")
        self.scrubber.valueChanged.connect(player.seek)
        self.position = label(role="muted")
        self.speed = Scrubber("Speed")
        self.speed.setRange(0, _NOTCHES)
        self.speed.setFixedWidth(96)
        self.speed.valueChanged.connect(self._set_speed)
        keep_arrow_keys(self.speed)
        self.speed_text = label(role="muted")
        self.automatic = switch("Auto", "Start slowly, and quicken as the run goes on", self._set_automatic)
        left = (self.run_button, self.step_button, self.stop_button, row(*self.move_buttons.values(), jump, spacing=0))
        self.setLayout(
            row(
                *left,
                self.scrubber,
                self.position,
                label("Speed"),
                self.speed,
                self.speed_text,
                self.automatic,
                margin=5,
            )
        )

    def fill_menu(self, menu: QMenu) -> None:
        menu.addActions([self.run_action, self.stop_action])
        menu.addSeparator()
        menu.addActions(list(self.moves.values()))
        menu.addMenu(self.jump_menu)
        menu.addSeparator()
        for text, notches, key in (("F&aster", 3, "]"), ("Sl&ower", -3, "["), ("&Unlimited speed", _NOTCHES, "U")):
            menu.addAction(action(self, text, partial(self._change_speed, notches), key))
        menu.addAction(action(self, "Auto&matic speed", self.automatic.click, "A"))

    def refresh(self) -> None:
        player, timeline = self._player, self._player.timeline
        text = "Run" if player.worker is None else "Resume" if player.worker.control.paused else "Pause"
        self.run_button.setText(text)
        self.run_action.setText(f"&{text}")
        can_step = not player.at_end or player.worker is not None or not timeline.events
        for enabled, parts in (
            (can_step, (self.step_action, self.step_button)),
            (player.worker is not None or player.replaying, (self.stop_action, self.stop_button)),
            (player.cursor > 0, (self.moves["first"], self.moves["back"])),
            (len(timeline) > 1, (self.moves["play"], self.scrubber)),
            (not player.at_end, (self.moves["last"],)),
        ):
            for part in parts:
                part.setEnabled(enabled)
        self.moves["play"].setIcon(icon("pause" if player.replaying else "play"))
        self.scrubber.marks = list(timeline.moments(Improved))
        pace = player.pace(player.cursor if player.replaying else None)
        notch = _NOTCHES if pace is None else round((_NOTCHES - 1) * math.log(pace, FASTEST_PACE))
        for slider, value, most in (
            (self.scrubber, player.cursor, max(len(timeline) - 1, 0)),
            (self.speed, notch, _NOTCHES),
        ):
            slider.blockSignals(True)
            slider.setMaximum(most)
            slider.setValue(value)
            slider.blockSignals(False)
        total = f"{timeline.column('steps')[-1]:,.0f}" if timeline.events else "0"
        self.position.setText(f"{player.state.stamp.steps:,.0f} / {total}")
        self.position.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * (2 * max(len(total), 3) + 3)))
        self.speed_text.setText("no limit" if pace is None else f"{pace:.0f}/s")
        self.speed_text.setFixedWidth(self.fontMetrics().horizontalAdvance("no limit "))
        self.automatic.setChecked(player.speed is None)

    def _jump_menu(self) -> QMenu:
        menu = QMenu("&Jump", self)
        for direction, word, shift in ((1, "Next", ""), (-1, "Previous", "Shift+")):
            for name in LANDMARKS:
                menu.addAction(
                    action(self, f"{word} {name}", partial(self._jump, name, direction), shift + name[0].upper())
                )
            menu.addSeparator()
        for name in LANDMARKS:
            menu.addAction(
                action(
                    self,
                    f"Pause at each {name}",
                    partial(self._toggle_pause_at, name),
                    f"Ctrl+Shift+{name[0].upper()}",
                    checked=False,
                )
            )
        return menu

    def _run_or_pause(self) -> None:
        if self._player.worker is None:
            self._begin()
        elif self._player.worker.control.paused:
            self._player.resume()
        else:
            self._player.pause()

    def _step(self) -> None:
        if self._unstarted():
            self._begin(stepping=True)
        else:
            self._player.step()

    def _jump(self, landmark: str, direction: int) -> None:
        if self._unstarted() and direction > 0:
            self._begin(hurry_to=landmark)
        elif not self._player.jump(landmark, direction):
            self._notice(f"There is no {'later' if direction > 0 else 'earlier'} {landmark} in this run.")

    def _unstarted(self) -> bool:
        return self._player.worker is None and not self._player.timeline.events

    def _play_or_pause(self) -> None:
        if self._player.replaying:
            self._player.seek(self._player.cursor)
        else:
            self._player.replay()

    def _toggle_pause_at(self, landmark: str) -> None:
        self._player.set_pause_at(self._player.pause_at ^ {landmark})

    def _set_speed(self, notch: int) -> None:
        self._player.set_speed(math.inf if notch >= _NOTCHES else FASTEST_PACE ** (notch / (_NOTCHES - 1)))

    def _change_speed(self, notches: int) -> None:
        self._set_speed(max(self.speed.value() + notches, 0))

    def _set_automatic(self) -> None:
        self._player.set_speed(None if self.automatic.isChecked() else self._player.pace() or math.inf)


def _icon_button(name: str, move: QAction) -> QToolButton:
    move.setIcon(icon(name))
    move.setIconVisibleInMenu(False)
    move.setToolTip(f"{move.iconText()} ({move.shortcut().toString()})")
    widget = Tool()
    widget.setDefaultAction(move)
    widget.setAccessibleName(move.iconText())
    return widget
