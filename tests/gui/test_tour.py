"""Every action on every kind of instance. `--whole-tour` takes all of them on all examples."""

import itertools
import re
import shutil
from pathlib import Path

import pytest
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog

import subviz
from subviz.files.folders import example_path, example_paths
from subviz.runs.timeline import Timeline
from tests.gui.audit import faults
from tests.gui.driver import example
from tests.gui.tour import PHASES, Tour, share

KINDS = ("libraries", "clinics", "depots", "sensors", "rumour", "stations", "orchard")
"""A whole landscape and a sampled one, costs, and each other objective."""
ALGORITHMS = {"by-hand": "cg", "greedy-trap": "greedy", "dozen": "astar-dom", "sensors": "bb-icg", "orchard": "icg"}
ALGORITHMS |= {"depots": "lagrangian", "rumour": "depth-first", "stations": "astar-mod", "paper-loc-55-8": "lagrangian"}
"""The other examples get the default, BB-ICG+."""
STUDY = Path(__file__).parents[1] / "formats" / "study-v1"
EXAMPLES = [path.stem.partition("-")[2] for path in example_paths()]


def pytest_generate_tests(metafunc):
    if "scene" in metafunc.fixturenames:
        names = EXAMPLES if metafunc.config.getoption("whole_tour") else KINDS
        metafunc.parametrize("scene", list(enumerate(names)), ids=names)


@pytest.fixture
def files(monkeypatch, tmp_path):
    """Each kind of file that a dialog offers is chosen in its turn."""
    turns = itertools.count()

    def to_save(_parent, _title, name, filters):
        kinds = filters.split(";;")
        return str(tmp_path / f"file{(turn := next(turns))}"), kinds[turn % len(kinds)]

    def to_open(_parent, _title, _folder, filters):
        return [str(example_path("dozen"))] * filters.startswith("All files (*);;subviz"), ""

    monkeypatch.setattr(QFileDialog, "getSaveFileName", to_save)
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", to_open)
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: "")
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda *_: True)
    return tmp_path


@pytest.mark.timeout(900)
def test_every_action_works_and_leaves_the_window_whole(app, files, scene, request):
    (number, name), found, whole = scene, {}, request.config.getoption("whole_tour")
    finished, window = Timeline.of(subviz.solve(example(name), ALGORITHMS.get(name, "bb-icg+"))), app.window
    scenes = [(tab, phase) for phase in PHASES for tab in (app.explore, app.compare)]
    taken = 0
    for turn, (tab, phase) in enumerate([*scenes, (window.plan, "before")]):
        if window.appearance.presenting != (turn > 3 and (whole or number % 2 == 0)):
            app.menu("Presentation mode")
        # The short form takes each offer in one scene, and the whole one in one phase of each example.
        count, phases = len(EXAMPLES if whole else KINDS), 1 if tab is window.plan else len(PHASES)
        wanted = share(phases * count, number + count * (turn // 2 % phases), acting=turn == 0)
        if whole:
            wanted = share(phases, (number + turn // 2) % phases, acting=turn % 2 == 0 and turn < 6, rare=wanted)
        tour = Tour(app, finished, phase, tab)
        where = phase + ", presenting" * window.appearance.presenting
        found |= {fault: f"{where}: {trail}" for fault, trail in tour.take(wanted).items()}
        taken += len(tour.taken)
    assert taken > 20
    assert not found, "\n".join(f"{fault}    [{trail}]" for fault, trail in found.items())


def test_every_action_of_the_study_tab(app, files):
    app.window.study.form.ns.setText("10")
    app.window.study.form.ks.setText("3")
    app.window.study.open_folder(shutil.copytree(STUDY, files / "study"))
    app.settle()
    tour = Tour(app, Timeline.of(subviz.solve(example("by-hand"))), "before", app.window.study)
    assert tour.take(lambda name: not re.match("Learn|View|Help|choose|button Start", name)) == {}
    assert any("Export" in trail for trail in tour.taken)


def test_the_audit_sees_each_kind_of_fault(app):
    app.run("libraries", "bb-icg+")
    assert faults(app.window) == []
    app.board.status.setText("It gives 8. 7 of them are better" + " and more" * 40)
    app.transport.step_button.setFixedWidth(12)
    app.explore.algorithm_panel.description.setText("Best so far, 12.5")
    kinds = {re.split(":|,| is", fault)[0] for fault in faults(app.window)}
    assert kinds == {"elided", "runs into a number", "cut off in QPushButton", "the best value"}
