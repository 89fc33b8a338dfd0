"""Each objective in the window, a user's own function among them."""

import subprocess
import sys

import pytest
from PySide6.QtWidgets import QDialog, QMenu

import subviz
from subviz.algorithms.core.events import Added
from tests.gui.driver import example, paint_each_kind_of_step
from tests.oracle import plain_f


@pytest.mark.repeats(3)
@pytest.mark.parametrize(("name", "picture"), [("rumour", "network"), ("stations", "map"), ("orchard", "heat_map")])
def test_an_example_has_its_picture_and_every_view(app, name, picture):
    app.prepare("dozen", "lagrangian")
    app.workspace.set_instance(example(name))
    assert app.explore.algorithm_panel.algorithm.currentData() == "depth-first"
    assert getattr(app.board.view("instance"), picture).isVisible()
    for algorithm in ("icg", "depth-first"):
        assert app.run(name, algorithm).value == pytest.approx(example(name).optimum)
        paint_each_kind_of_step(app)


def test_a_source_is_kept_by_a_click_and_the_verdict_says_among_what(app):
    app.prepare("rumour", "depth-first")
    network = app.board.view("instance").network
    network.repaint()
    app.click(network, network.position_of(16))
    next(menu for menu in app.explore.findChildren(QMenu) if menu.isVisible()).actions()[1].trigger()
    app.run(app.workspace.instance, "depth-first")
    assert "Proven optimal among the sets with the 1 kept source." in app.board.status.text()
    app.run(example("by-hand").what_if(keep="A", k=1), "cg")
    assert "Proven optimal" not in app.board.status.text() + app.board.view("result").toPlainText()


def test_the_generate_dialog_offers_every_kind(app):
    app.menu("Generate…")
    dialog = app.window.findChild(QDialog)
    for place, kind in enumerate(("loc", "cov", "loc-map", "cov-map", "inf", "info", "features")):
        dialog.kind.setCurrentIndex(place)
        assert dialog.recipe()().fingerprint == subviz.generate(kind, 30, 5, seed=1).fingerprint
    dialog.reject()


def test_a_run_of_a_function_is_saved_without_code_and_replayed(app, tmp_path):
    own = subviz.Instance.from_function(plain_f(example("dozen")), 12, 4)
    run = app.run(own, "bb-icg")
    paint_each_kind_of_step(app)
    app.board.bring_forward("landscape")
    app.settle()
    assert app.board.view("landscape").landscape_state()
    subviz.save(run, tmp_path / "run.json")
    app.window.opener.open([tmp_path / "run.json"])
    app.settle()
    assert app.player.timeline.run.result() == run.result()
    assert app.player.timeline.instance.fingerprint == own.fingerprint
    paint_each_kind_of_step(app)
    app.player.seek(app.player.timeline.moments(Added)[0])
    assert "needs the function itself" in app.board.view("landscape").placeholder()
    app.click(app.transport.run_button)
    assert "script that has the function" in app.message()


SCRIPT = """
import gc, math, signal, sys, subviz
assert "PySide6" not in sys.modules
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QLabel

def look():
    for label in QApplication.allWidgets():
        if isinstance(label, QLabel) and label.isVisible() and label.text().startswith(wanted):
            print(label.text())
            QApplication.closeAllWindows()

application = QApplication([])
timer = QTimer(interval=50, timeout=look)
timer.start()
instance = subviz.Instance.from_function(lambda chosen: math.sqrt(sum(chosen)), 5, 2)
for what, wanted in ((instance, "Press Run"), (subviz.solve(instance), "Proven")):
    subviz.show(what)
assert gc.isenabled() and signal.getsignal(signal.SIGINT) is signal.default_int_handler
"""


def test_a_script_shows_an_instance_and_then_a_run():
    ended = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True, timeout=120)
    assert ended.returncode == 0, ended.stderr
    assert ended.stdout.endswith("choose 2 of 5 sites.\nProven optimal. Sites: 4, 5\n")
