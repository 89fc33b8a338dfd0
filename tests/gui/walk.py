"""A seeded random walk through the window. The endurance benchmark takes a long one."""

import math
import random
import time
from functools import partial

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtWidgets import QApplication, QMenu, QPushButton

import subviz
from subviz.algorithms.catalog import CATALOG
from subviz.files.folders import example_paths
from subviz.files.lessons import bundled_lessons
from subviz.gui.explore.editor.dialog import EditorDialog
from subviz.teaching.practice import practice
from tests.gui.driver import Driver


def walk(qtbot, folder, actions, seed, observe=lambda done: None):
    """Return the text of every dialog that reported something unexpected."""
    chance, app, surprises = random.Random(seed), Driver(qtbot), []
    files = [*example_paths()[:7], folder / "run.json", folder / "cut.json"]
    subviz.save(subviz.solve(subviz.load(files[2]), "bb-icg+"), files[-2])
    files[-1].write_bytes(files[-2].read_bytes()[:2000])

    def somewhere(widget):
        return QPointF(chance.random() * widget.width(), chance.random() * widget.height())

    def click_a_view():
        board = app.board
        view = chance.choice(
            [
                board.large.search.currentWidget(),
                board.bounds.viewport(),
                board.waiting.viewport(),
                board.large.landscape,
                board.small.landscape,
                board.small.pool.table.viewport(),
                board.large.instance.currentWidget(),
                board.small.gains,
                *[app.window.plan.sites.table.viewport(), app.window.plan.inquiry.curve.viewport()] * 3,
                app.transport.scrubber,
                *([trial.instance.currentWidget(), trial.gains] * 6 if (trial := app.explore.trial) else []),
            ]
        )
        if view.isVisible():
            app.click(view, somewhere(view))

    def turn_a_card():
        tabs = chance.choice([*app.board.cards, *app.compare.cards, app.window.plan.inquiry]).tabs
        tabs.setCurrentIndex(chance.randrange(tabs.count()))
        app.board.small.pool.tools.setCurrentIndex(chance.randrange(app.board.small.pool.tools.count()))

    def switch_algorithm():
        box = app.explore.algorithm_panel.algorithm
        box.setCurrentIndex(chance.randrange(len(CATALOG)))
        box.activated.emit(box.currentIndex())

    def answer():
        banners = [app.explore.lesson, app.explore.steering, *([app.explore.trial.banner] if app.explore.trial else [])]
        for banner in banners:
            reply, buttons = banner.reply, [each for each in banner.findChildren(QPushButton) if each.isVisible()]
            reply.options.setCurrentIndex(chance.randrange(reply.options.count() or 1))
            reply.number.setText(str(chance.randrange(60)))
            if buttons:
                app.click(chance.choices(buttons, [0.1 if each.text() == "Close" else 1 for each in buttons])[0])

    def edit():
        app.menu("Make an instance")
        dialog = app.window.findChildren(EditorDialog)[-1]
        for _ in range(6):
            app.until(lambda: dialog.board.projection or not dialog.board.isVisible())
            dialog.forms.setCurrentIndex(chance.random() < 0.3)
            dialog.repaint()
            if dialog.board.isVisible():
                app.click(dialog.board, somewhere(dialog.board))
                qtbot.keyClick(dialog.board, chance.choice([Qt.Key.Key_Delete, Qt.Key.Key_C, Qt.Key.Key_Up]))
            else:
                chance.choice([dialog.sheet.add, dialog.sheet.remove])(chance.choice(["site", "client"]))
            chance.choice([dialog.undo, dialog.redo, dialog.afresh, *[dialog.redo] * 3]).click()
        dialog.accept()

    def reopen():
        nonlocal app
        app.close()
        app = Driver(qtbot)

    moves = [
        (14, lambda: app.transport.run_action.trigger()),
        (3, lambda: app.transport.stop_action.trigger()),
        (
            20,
            lambda: app.press(
                chance.choice(["Left", "Right", "Right", "Home", "End", "F6", "I", "P", "B", "N", "PageDown"])
            ),
        ),
        (14, click_a_view),
        (10, turn_a_card),
        (4, switch_algorithm),
        (4, lambda: app.player.set_speed(chance.choice([None, 300, math.inf, math.inf]))),
        (3, lambda: app.window.opener.open([chance.choice(files)])),
        (2, lambda: app.explore.instance_panel.k.stepBy(chance.choice([-1, 1]))),
        (4, lambda: app.menu(chance.choice(["Zoom in", "Fit", "Follow the", "Collapse closed", "By depth or"]))),
        (2, lambda: app.window.pages.tabs.setCurrentIndex(chance.choice([0, 0, 0, 0, 1, 2, 3]))),
        (0.5, lambda: app.menu("Compare the ticked")),
        (0.5, lambda: app.menu(chance.choice(bundled_lessons()).title)),
        (1, lambda: app.menu(chance.choice(["Light", "Dark", "Presentation"]))),
        (2, lambda: app.menu("Steer this")),
        (1, lambda: app.menu("Try a set")),
        (0.7, lambda: app.explore.teach("Practice", partial(practice, chance.randrange(99)))),
        (12, answer),
        (0.7, edit),
        (0.3, reopen),
    ]
    try:
        for done in range(1, actions + 1):
            chance.choices([move for _, move in moves], [weight for weight, _ in moves])[0]()
            pause = time.monotonic() + chance.choice([0, 0.005, 0.04])
            app.until(lambda pause=pause: time.monotonic() > pause)
            surprises += [box.detailedText() for box in app.boxes() if box.detailedText()]
            for popup in [*app.boxes(), *(menu for menu in app.window.findChildren(QMenu) if menu.isVisible())]:
                popup.close()
            app.window.activateWindow()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            observe(done)
    finally:
        app.close()
    return surprises
