"""Every action on every kind of instance. `--whole` takes all of them on all examples."""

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

KINDS = ("libraries", "clinics", "depots", "sensors", "rumour", "stations", "orchard", "markets")
"""A whole landscape and a sampled one, costs, each other objective, and a budget with quotas."""
ALGORITHMS = {"by-hand": "cg", "greedy-trap": "greedy", "dozen": "astar-dom", "sensors": "bb-icg", "orchard": "icg"}
ALGORITHMS |= {"depots": "lagrangian", "rumour": "depth-first", "stations": "astar-mod", "paper-loc-55-8": "lagrangian"}
"""The other examples get the default, BB-ICG+."""
_SHARED = re.compile("Learn|Help")
"""Entries that lead to Explore, or are the same in every tab."""
STUDY = Path(__file__).parents[1] / "formats" / "study-v1"
EXAMPLES = [path.stem.partition("-")[2] for path in example_paths()]


def pytest_generate_tests(metafunc):
    if "scene" in metafunc.fixturenames:
        names = EXAMPLES if metafunc.config.getoption("whole") else KINDS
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
    (number, name), found, whole = scene, {}, request.config.getoption("whole")
    finished, window = Timeline.of(subviz.solve(example(name), ALGORITHMS.get(name, "bb-icg+"))), app.window
    count, taken = len(EXAMPLES if whole else KINDS), 0
    for turn, phase in enumerate(PHASES):
        if turn == 2 and (whole or number % 2 == 0):
            app.menu("Presentation mode")
        # The short form takes every other offer, in one scene. The whole one takes each in one phase of each example.
        once = share(
            len(PHASES) * count * (1 if whole else 2), number + count * turn, acting=turn == number % len(PHASES)
        )
        tours = {
            "explore": share(len(PHASES), (number + turn) % len(PHASES), acting=True, rare=once) if whole else once
        }
        if whole or turn == (number + 1) % len(PHASES):
            own = share(len(PHASES), (number + turn) % len(PHASES)) if whole else share(3 * count, number)
            tours |= dict.fromkeys(("compare", "plan"), lambda name, own=own: own(name) and not _SHARED.search(name))
        for tab, wanted in tours.items():
            tour, where = Tour(app, finished, phase, getattr(window.pages, tab)), f"{tab}, {phase}"
            found |= {fault: f"{where}: {trail}" for fault, trail in tour.take(wanted).items()}
            taken += len(tour.taken)
    assert taken > 5
    assert not found, "\n".join(f"{fault}    [{trail}]" for fault, trail in found.items())


@pytest.mark.repeats(4)
@pytest.mark.parametrize("name", ["largest_gains(factor=0.4)", "largest_gains", "sampling", "broken"])
@pytest.mark.filterwarnings("ignore:mine.py")
def test_every_action_on_a_users_method(app, files, mine, name, request):
    app.window.opener.open([mine])
    app.settle()
    finished = Timeline.of(subviz.solve(example("libraries"), f"mine.py:{name}"))
    tour = Tour(app, finished, PHASES[-1], app.explore)
    assert tour.take(share(3 if request.config.getoption("whole") else 12, len(name) % 3)) == {}
    assert len(tour.taken) > 5


def test_every_action_of_the_study_tab(app, files):
    app.window.pages.study.form.ns.setText("10")
    app.window.pages.study.form.ks.setText("3")
    app.window.pages.study.open_folder(shutil.copytree(STUDY, files / "study"))
    app.settle()
    tour = Tour(app, Timeline.of(subviz.solve(example("by-hand"))), "before", app.window.pages.study)
    assert tour.take(lambda name: not re.match("Learn|View|Help|choose|button Start|Run ▸|File ▸ Open", name)) == {}
    assert any("Export" in trail for trail in tour.taken)


def test_the_audit_sees_each_kind_of_fault(app):
    app.run("libraries", "bb-icg+")
    assert faults(app.window) == []
    app.board.status.setText("It gives 8. 7 of them are better" + " and more" * 40)
    app.transport.step_button.setFixedWidth(12)
    app.explore.algorithm_panel.description.setText("Best so far, 12.5")
    kinds = {re.split(":|,| is", fault)[0] for fault in faults(app.window)}
    assert kinds == {"elided", "runs into a number", "cut off in QPushButton", "the best value"}
