"""Trying a set, steering, practising and editing, with the mouse and with the keyboard alone."""

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication, QInputDialog, QPushButton

import subviz
from subviz.algorithms.core import events as ev
from subviz.gui.explore.editor.dialog import EditorDialog
from subviz.teaching.practice import practice
from subviz.teaching.sketch import sketch_of
from tests.gui.audit import faults
from tests.gui.driver import example
from tests.oracle import optimum

Key, CTRL = Qt.Key, Qt.KeyboardModifier.ControlModifier


def type_keys(app, *keys):
    for key in keys:
        app.qtbot.keyClick(QApplication.focusWidget(), key)
        QApplication.processEvents()


def test_a_set_is_built_by_clicks_and_held_against_the_optimum(app):
    app.prepare("greedy-trap", "greedy")
    app.press("T", CTRL)
    app.until(lambda: app.explore.trial)
    page = app.explore.trial
    app.until(lambda: page.landscape.landscape_state() and page.instance.map.projection)
    app.click(page.instance.map, page.instance.map.position_of(1))
    assert "{Middle} gives 10" in page.banner.text.text() and not page.prove.isEnabled()
    assert page.gains.bars().gains.tolist() == [3, 0, 3, 0, 0]
    page.gains.repaint()
    app.click(page.gains, page.gains.position_of(0))
    app.until(lambda: "Of the 10 sets, 1 is better" in page.banner.text.text())
    app.click(page.gains, page.gains.position_of(2))
    assert "Take one out first" in page.banner.text.text()
    app.click(page.prove)
    app.settle()
    assert app.explore.trial is None and app.board.isVisible()
    assert "Your set gives 13, and the optimum, 16, is 23.1 % better" in app.board.status.text()


def test_a_set_is_built_from_the_keyboard(app):
    app.prepare("by-hand", "cg")
    app.press("T", CTRL)
    app.until(lambda: app.explore.trial)
    app.qtbot.keyClick(app.window.windowHandle(), Key.Key_B)  # Elsewhere, that key runs to the next BIP.
    type_keys(app, Key.Key_Return, Key.Key_Down, Key.Key_Return)
    assert app.explore.trial.trial.chosen == (1, 2)
    app.explore.trial.prove.click()
    app.settle()
    assert "Your set is optimal" in app.board.status.text() and app.transport.run_button.hasFocus()


def steer(app, instance, algorithm):
    app.prepare(instance, algorithm)
    app.press("F5", CTRL)
    return next_offer(app)


def next_offer(app, after=None):
    app.until(lambda: app.player.worker is None or (app.player.offer and app.player.offer is not after))
    app.until(
        lambda: (
            not app.workspace.landscape_worker.busy
            and (app.explore.steering.defer.isEnabled() or not app.player.worker)
        )
    )
    app.window.repaint()
    return app.player.offer


def choices(app):
    return [event.taken for event in app.player.timeline.events if isinstance(event, ev.Steered)]


def test_greedy_is_steered_past_its_trap_with_mouse_and_keys(app):
    offer, picture = steer(app, "greedy-trap", "greedy"), app.board.view("instance").map
    app.click(picture, picture.position_of(0))
    next_offer(app, offer)
    type_keys(app, Key.Key_Down, Key.Key_Up, Key.Key_Return)
    app.settle()
    assert "Your picks lead to 16; Greedy" in app.explore.steering.text.text()
    assert "steered" in app.workspace.kept.entries()[0].headline


def test_a_constraint_is_chosen_in_the_landscape(app):
    offer, view = steer(app, "dozen", "cg"), app.board.view("landscape")
    app.until(lambda: view.landscape_state() and view.landscape_state().state == app.player.state)
    view.repaint()
    ranked = view.landscape_state().ceilings.ranked
    app.click(view, view.position_of(ranked.place_of(app.player.timeline.constraints[0].chosen)))
    assert "has its constraint already" in app.explore.steering.text.text() and app.player.offer is offer
    app.click(view, view.position_of(0))
    next_offer(app, offer)
    assert app.player.timeline.constraints[1][::2] == (ranked.sites(0), "you")
    app.press("Home")
    assert "Press End" in app.explore.steering.text.text()
    app.click(app.explore.steering.finish)
    app.settle()
    assert app.player.timeline.run.status == "optimal" and "You needed" in app.explore.steering.text.text()


def test_a_node_is_chosen_in_the_tree_and_an_arrow_leaves_a_choice_to_the_algorithm(app):
    offer, tree = steer(app, "dozen", "astar-mod"), app.board.view("search").tree
    app.click(tree, tree.position_of(offer.options[3]))
    later = next_offer(app, offer)
    app.press("Right")
    next_offer(app, later)
    assert choices(app) == [(offer.options[3],)]
    app.click(app.transport.stop_button)
    app.settle()
    assert app.player.timeline.run.stop_reason == "stopped"


def test_a_branch_is_chosen_on_the_bars(app):
    offer, bars = steer(app, "clinics", "bb-icg"), app.board.view("gains")
    app.click(bars, bars.position_of(30))
    next_offer(app, offer)
    assert app.player.timeline.tree.site[1] == 30  # The window closes while the solver waits.


def test_practice_hides_each_answer_until_it_is_given(app):
    app.press("P", CTRL)
    dialog = app.window.findChild(QInputDialog)
    dialog.setIntValue(7)
    dialog.accept()
    lesson = app.explore.lesson
    app.until(lambda: lesson.moments)
    app.window.activateWindow()
    while question := lesson.question:
        app.until(lambda: not app.player.replaying and app.window.isActiveWindow())
        assert len(app.player.timeline) == question.state.cursor + 1 == app.player.cursor + 1
        cards = [card for card in app.board.staged + app.board.panels if card.isVisible()]
        assert [card.tabs.count() for card in cards] == [1] * len(cards) and not app.board.figures.isVisible()
        assert [card.title for card in cards] in (["Instance"], ["Tree", "Instance"], ["BIP", "Instance"])
        assert cards[0].title != "BIP" or "pick" not in cards[0].page.toPlainText()
        assert ("child" in question.text) <= (cards[0].page.selected.asked == question.about != ())
        assert faults(app.window) == []
        key, wrong = question.right[-1], lesson.place == 3
        if question.form == "number":
            app.qtbot.keyClicks(QApplication.focusWidget(), str(key + wrong))
        elif question.form == "sites":
            for site in key:
                app.board.site_clicked.emit(site)
            assert {mark.text: sites for mark, sites in cards[-1].page.heat_map.marks()}["Your answer"] == key
        else:
            (lesson.reply.yes if key else lesson.reply.no).setFocus()
        type_keys(app, Key.Key_Return)
        assert ("Not quite" if wrong else "Right") in lesson.text.text()
        assert faults(app.window) == []
        assert len(app.player.timeline) == question.state.cursor + 2
        app.press("PageDown")
    assert "9 of 10 right" in lesson.heading.text()
    app.press("PageDown")
    assert app.transport.isVisible() and app.board.figures.isVisible() and not lesson.isVisible()


def test_a_skipped_question_is_neither_right_nor_wrong(app):
    app.explore.teach("Practice", lambda: practice(7))
    app.settle()
    app.click(app.explore.lesson.give_up)
    assert app.explore.lesson.heading.text().endswith(")     1 skipped")


def test_a_set_is_tried_on_a_sample_of_the_sets(app):
    app.prepare("clinics", "bb-icg+")
    app.menu("Try a set")
    app.settle()
    for site in range(6):
        app.explore.trial.instance.site_clicked.emit(site)
        app.settle()
    assert "of all sets are better" in app.explore.trial.banner.text.text() and app.boxes() == []


def test_steering_shows_no_field_before_it_has_a_question(app):
    app.prepare("libraries", "bb-icg+", speed=1)
    app.explore.begin(steered=True, stepping=True)
    app.until(lambda: app.player.timeline.events)
    bar = app.explore.steering
    assert not bar.reply.isVisible() and "until it comes to a choice" in bar.text.text()
    app.player.resume()
    next_offer(app)
    assert [each.text() for each in bar.reply.findChildren(QPushButton) if each.isVisible()] == ["Branch"]
    assert bar.reply.options.currentData() == app.player.offer.preferred[0]
    assert app.board.view("steps").selected.step == "bb-icg.9"
    app.click(bar.finish)
    assert "remaining choices itself" in bar.text.text() and not bar.finish.isVisible()


def editor(app, instance):
    app.prepare(instance, "greedy")
    app.press("E", CTRL)
    dialog = app.window.findChild(EditorDialog)
    scored(app, dialog)
    return dialog


def scored(app, dialog):
    app.until(lambda: dialog.score and dialog.score.best.instance.fingerprint == dialog.instance().fingerprint)
    dialog.repaint()
    assert dialog.score.best.value == pytest.approx(optimum(dialog.instance()))
    return dialog.score.greedy.value, dialog.score.best.value


def test_a_map_is_edited_undone_and_saved(app, save_as):
    dialog = editor(app, "greedy-trap")
    board, mouse = dialog.board, Qt.MouseButton
    assert scored(app, dialog) == (13, 16) and "Greedy fails: the best set is 23.1 % better" in dialog.verdict.text()
    middle, corner = board.position_of(1).toPoint(), (board.area.topLeft() + QPointF(30, 30)).toPoint()
    app.qtbot.mousePress(board, mouse.LeftButton, pos=middle)
    for point in ((middle + corner) / 2, corner):
        app.qtbot.mouseMove(board, point)
    app.qtbot.mouseRelease(board, mouse.LeftButton, pos=corner)
    assert scored(app, dialog) == (16, 16) and "make it fail" in dialog.verdict.text()
    app.click(dialog.undo)
    assert scored(app, dialog) == (13, 16) and not dialog.undo.isEnabled()
    app.qtbot.mouseClick(board, mouse.LeftButton, pos=corner)
    app.qtbot.mouseClick(board, mouse.RightButton, pos=board.position_of(0).toPoint())
    for key in (Key.Key_PageDown, Key.Key_Right, Key.Key_C, Key.Key_C, Key.Key_Delete):
        app.qtbot.keyClick(board, key)
    scored(app, dialog)
    path = save_as("mine.json")
    app.click(dialog.save_button)
    saved = subviz.load(path)
    assert (saved.sites, saved.m, saved.places.sites[0, 0] > 50) == (
        ("Middle", "East", "North", "South", "A"),
        17,
        True,
    )
    assert sketch_of(saved) == dialog.sketch
    app.click(dialog.use)
    assert app.workspace.instance.fingerprint == saved.fingerprint


def test_a_matrix_is_typed_and_pasted_and_bad_input_changes_nothing(app):
    dialog = editor(app, "by-hand")
    sheet = dialog.sheet
    sheet.item(0, 0).setText("20")
    assert scored(app, dialog) == (42, 42)
    for bad, complaint in (("many", "not a number"), ("-3", "0 or more")):
        sheet.item(0, 0).setText(bad)
        assert complaint in dialog.complaint.text() and sheet.item(0, 0).text() == "20"
    QGuiApplication.clipboard().setText("\tMill\tQuay\tPark\nann\t5\t3\t0\nbob\t0\t3\t5\n")
    app.qtbot.keyClick(sheet, Key.Key_V, CTRL)
    assert scored(app, dialog) == (8, 10) and dialog.instance().sites == ("Mill", "Quay", "Park")
    dialog.reject()
    assert "not been used or saved" in app.message("Discard")
    assert app.workspace.instance.name == "By hand"


@pytest.mark.parametrize("name", ["by-hand", "greedy-trap", "clinics", "sensors", "rumour"])
def test_the_editor_starts_from_the_same_problem(name):
    assert sketch_of(example(name)).instance().fingerprint == example(name).fingerprint


def test_the_window_exports_a_web_page(app, save_as):
    app.run("by-hand", "cg")
    path = save_as("replay.html")
    app.menu("Export replay as web page")
    app.until(path.exists)
    assert "<title>CG on By hand</title>" in path.read_text("utf-8")
