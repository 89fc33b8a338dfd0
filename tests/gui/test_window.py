import json
import os
import shutil
import signal
import subprocess
import sys
import time

import pytest
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QAbstractSpinBox,
    QComboBox,
    QDialog,
    QHeaderView,
    QScrollBar,
)

import subviz
from subviz.files.folders import example_path
from subviz.gui.app.system_libraries import debian_packages
from subviz.gui.kit import theme
from subviz.gui.workspace import workspace
from tests.gui.driver import Driver

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="it is about X displays")


def test_it_is_whole_on_a_small_screen_also_when_presenting(app):
    for _ in range(2):
        app.explore.algorithm_panel.options.show()
        app.run("dozen", "bb-icg+")
        assert app.window.minimumSizeHint().width() <= 1280
        assert app.window.minimumSizeHint().height() <= 720
        before = app.board.view("steps").font().pointSizeF()
        app.press("F11")
        assert app.explore.side.isVisible() == (app.board.view("steps").font().pointSizeF() < before)


def test_every_control_has_a_name(app):
    kinds = (QAbstractButton, QAbstractItemView, QAbstractSlider, QAbstractSpinBox, QComboBox)
    for tab in range(3):
        app.window.pages.tabs.setCurrentIndex(tab)
        controls = [each for kind in kinds for each in app.window.findChildren(kind) if each.isVisible()]
        unnamed = [
            each
            for each in controls
            if not isinstance(each, QScrollBar | QHeaderView)
            and not each.accessibleName()
            and not (isinstance(each, QAbstractButton) and each.text())
        ]
        assert len(controls) > 10
        assert unnamed == []


def test_tab_goes_down_the_side_panel_then_through_the_views_to_the_transport(app):
    app.explore.instance_panel.k.setFocus()
    visited = []
    while app.transport.automatic not in visited and len(visited) < 80:
        app.window.focusNextChild()
        visited.append(app.window.focusWidget())
    marks = [
        app.explore.algorithm_panel.algorithm,
        app.explore.runs_panel.runs,
        *(card.tabs for card in app.board.panels),
        app.transport.run_button,
    ]
    assert [each for each in visited if each in marks] == marks


def test_a_dropped_table_goes_through_the_import_dialog(app, tmp_path):
    path = tmp_path / "benefits.txt"
    path.write_text("0.9 0.1 0.4\n0.2 0.8 0.5\n", encoding="utf-8")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    app.window.dropEvent(
        QDropEvent(
            QPoint(5, 5), Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
        )
    )
    app.until(lambda: app.window.findChild(QDialog))
    dialog = app.window.findChild(QDialog)
    dialog.form.controls["k"].setText("2")
    app.until(lambda: dialog.accept() or app.workspace.instance.name == "benefits")
    assert app.explore.algorithm_panel.algorithm.currentData() == "lagrangian"


def test_generating_and_saving_an_instance(app, save_as):
    app.menu("Generate…")
    dialog = app.window.findChild(QDialog)
    dialog.kind.setCurrentIndex(1)
    dialog.n.setValue(14)
    dialog.probability.setValue(0.3)
    dialog.accept()
    app.settle()
    path = save_as("made.json")
    app.menu("Save instance")
    app.settle()
    assert subviz.load(path).fingerprint == subviz.generate("cov", 14, 5, seed=1, probability=0.3).fingerprint


def test_a_bad_file_gets_a_message_and_changes_nothing(app, tmp_path):
    path, before = tmp_path / "cut.json", app.workspace.instance
    path.write_bytes(example_path("dozen").read_bytes()[:900])
    app.window.opener.open([path])
    assert "cut short" in app.message()
    assert app.workspace.instance is before


def test_runs_theme_and_layout_are_there_after_a_restart(app, qtbot):
    run = app.run("dozen", "icg")
    app.menu("Dark")
    split = app.board.panels[0].parent()
    split.setSizes([100, 300])
    sizes = split.sizes()
    app.close()
    again = Driver(qtbot)
    try:
        assert theme.current().dark
        assert again.board.panels[0].parent().sizes() == pytest.approx(sizes, abs=30)
        runs = again.explore.runs_panel.runs
        qtbot.mouseClick(runs.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(10, 10))
        again.settle()
        assert again.player.timeline.run.result() == run.result()
        again.menu("Reset layout")
        first, second = again.board.panels[0].parent().sizes()
        assert first > second
    finally:
        again.close()


@pytest.mark.repeats(2)
@pytest.mark.parametrize(
    "content",
    [
        b"\xff\x00{",
        b"[1]",
        b"[" * 100_000,
        json.dumps({"theme": 3, "recent": [1], "geometry": "é?", "sizes of board": [-1, 10**30]}).encode(),
    ],
    ids=["bytes", "list", "deep", "types"],
)
def test_damaged_settings_do_not_stop_the_start(qtbot, private_home, content):
    (private_home / "preferences.json").write_bytes(content)
    (private_home / "runs").write_bytes(b"not a folder")
    app = Driver(qtbot)
    try:
        assert app.run("by-hand", "cg").value == 33
        assert "not kept" in app.board.status.text()
    finally:
        app.close()


def test_after_a_kill_the_checkpoint_is_offered_once(app, qtbot, monkeypatch, private_home, tmp_path):
    monkeypatch.setattr(workspace, "CHECKPOINT_SECONDS", 0.3)
    app.prepare(subviz.generate("loc", 60, 9, seed=1), "astar-mod")
    app.workspace.warm_up()
    app.click(app.transport.run_button)
    app.until(lambda: list((private_home / "runs").glob("[0-9]*.txt")))
    # The folder as a kill at this moment would leave it.
    monkeypatch.setenv(
        "SUBVIZ_HOME", str(shutil.copytree(private_home, tmp_path / "left", ignore=shutil.ignore_patterns(".*")))
    )
    app.close()
    for offered in (True, False):
        again = Driver(qtbot)
        try:
            assert bool(again.boxes()) == offered
            if offered:
                again.message("Open it")
                again.settle()
                run = again.player.timeline.run
                assert (run.stop_reason, len(run.selected)) == ("unfinished", 9)
                assert run.value <= subviz.solve(run.instance).value <= run.bound
        finally:
            again.close()


def _environment(**changes):
    return {
        name: value
        for name, value in os.environ.items()
        if name not in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY")
    } | changes


@linux_only
@pytest.mark.parametrize("changes", [{}, {"QT_QPA_PLATFORM": "no-such-platform"}])
def test_without_a_display_the_remedy_is_named(changes):
    ended = subprocess.run(
        [sys.executable, "-m", "subviz"], env=_environment(**changes), capture_output=True, text=True, timeout=60
    )
    assert ended.returncode == 2
    assert "subviz solve" in ended.stderr
    assert len(ended.stderr.splitlines()) == 1


def test_libraries_are_named_as_debian_packages():
    libraries = ["libxcb-icccm.so.4", "libxkbcommon-x11.so.0", "libEGL.so.1", "libglib-2.0.so.0", "libdbus-1.so.3"]
    assert debian_packages(libraries) == [
        "libdbus-1-3",
        "libegl1",
        "libglib2.0-0",
        "libxcb-icccm4",
        "libxkbcommon-x11-0",
    ]


@linux_only
@pytest.mark.skipif(not shutil.which("Xvfb"), reason="Xvfb is not installed")
def test_the_real_window_starts_under_xvfb_and_closes_cleanly(private_home):
    with subprocess.Popen(
        ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x720x24"], stdout=subprocess.PIPE
    ) as server:
        try:
            environment = _environment(DISPLAY=f":{int(server.stdout.readline())}")
            command = [sys.executable, "-m", "subviz", str(example_path("sensors"))]
            with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True) as window:
                # Opening the file puts it among the recent ones.
                while not (private_home / "preferences.json").exists() and window.poll() is None:
                    time.sleep(0.05)
                window.send_signal(signal.SIGINT)
                _, complaints = window.communicate(timeout=60)
        finally:
            server.terminate()
    assert (window.returncode, "Traceback" in complaints) == (0, False), complaints
    assert "geometry" in json.loads((private_home / "preferences.json").read_bytes())
