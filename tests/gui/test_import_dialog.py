import threading

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog

from subviz.gui.dialogs.importing import ImportDialog, attempt
from subviz.gui.kit.tasks import Tasks
from subviz.gui.study.form import StudyForm
from subviz.gui.workspace.methods import Methods
from subviz.readers import ReadOptions
from tests.readers import helpers
from tests.readers.helpers import LONG, WIDE, saved


@pytest.fixture
def opened(qtbot, tmp_path):
    dialogs = []

    def open_dialog(content, *, wait=True, **options):
        (path := tmp_path / "times.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        dialogs.append(dialog := ImportDialog(None, path, ReadOptions(**options)))
        qtbot.addWidget(dialog)
        dialog.open()
        qtbot.waitUntil(lambda: not (wait and dialog.busy))
        return dialog

    yield open_dialog
    for dialog in dialogs:
        dialog.reject()


@pytest.fixture
def choose(qtbot):
    def set_option(dialog, name, value):
        control = dialog.form.controls[name]
        assert control.isVisible()
        control.setCurrentIndex(control.findData(value))
        assert control.option() == value
        qtbot.waitUntil(lambda: not dialog.busy)

    return set_option


def test_it_asks_for_the_meaning_and_takes_k(opened, choose, qtbot):
    dialog = opened(WIDE)
    assert "costs" in dialog.message.text()
    choose(dialog, "values", "cost")
    assert "1 of 3 sites" in dialog.message.text() and "to begin with" in dialog.message.text()
    qtbot.keyClicks(dialog.form.controls["k"], "2")
    assert not dialog.busy, "a change of k must not read the file again"
    qtbot.keyClick(dialog, Qt.Key.Key_Return)
    assert dialog.result() == QDialog.DialogCode.Accepted
    assert dialog.instance.fingerprint == helpers.read(WIDE, values="cost", k=2).fingerprint


@pytest.mark.parametrize(
    "content",
    [
        helpers.POINTS,
        helpers.BARE,
        helpers.COV,
        helpers.PMED,
        helpers.SCP,
        helpers.tsplib(),
        helpers.npy(np.eye(2)),
        helpers.workbook([[0.5, 0.2], [0.1, 0.9]]),
        helpers.export("points.geojson"),
        helpers.export("osrm.json"),
    ],
    ids=["points", "bare", "cov", "pmed", "scp", "tsplib", "npy", "xlsx", "geojson", "osrm"],
)
def test_every_format_is_previewed_and_read(opened, content):
    dialog = opened(content, k=1)
    assert dialog.preview.rowCount() > 1
    assert dialog.instance.fingerprint == helpers.read(content).fingerprint
    assert dialog.notes.toPlainText().startswith("Read as")


def test_a_file_may_bring_its_own_k(opened):
    assert opened(helpers.PMED).instance.k == 2


def test_guesses_are_shown_and_can_be_changed(opened, choose):
    dialog = opened(LONG.replace(",", ";"), k=1, values="cost")
    assert dialog.form.controls["separator"].currentText() == "Auto: Semicolon"
    assert dialog.preview.headerData(1, Qt.Orientation.Horizontal) == "B · sites"
    choose(dialog, "client_column", "site")
    assert dialog.instance.sites == ("a", "b", "c")
    choose(dialog, "separator", "tab")
    assert not dialog.import_button.isEnabled()
    choose(dialog, "separator", None)
    assert dialog.import_button.isEnabled()


def test_a_doubt_names_the_controls_that_settle_it(opened, qtbot):
    dialog = opened("zone,A,demand\na,1,2\n", k=1, values="cost")
    assert "“Weight column”" in dialog.message.text()
    assert "--" not in dialog.message.text()
    dialog.form.controls["ignore_columns"].toggle_column("demand")
    qtbot.waitUntil(lambda: dialog.instance is not None)
    assert dialog.instance.sites == ("A",)


def test_a_fault_far_down_is_marked_in_its_cell_as_plain_text(opened):
    dialog = opened(WIDE + "".join(f"z{row},1,2,3\n" for row in range(500)) + "last,1,<b>x</b>,3\n", values="cost")
    last = dialog.preview.rowCount() - 1
    assert dialog.preview.headerData(last, Qt.Orientation.Vertical) == "505"
    assert "&lt;b&gt;x" in dialog.preview.index(last, 2).data(Qt.ItemDataRole.ToolTipRole)
    assert dialog.preview.index(last, 1).data(Qt.ItemDataRole.ToolTipRole) is None
    assert dialog.message.textFormat() == Qt.TextFormat.PlainText


def test_a_weights_file_offers_its_own_columns(opened, choose, qtbot, tmp_path):
    dialog = opened(WIDE, k=1, values="cost")
    people = saved(tmp_path, "people.csv", "zone,men,women\n00101,1,4\n00102,2,5\n00230,3,6\n")
    dialog.form.controls["weights"].choose(str(people))
    qtbot.waitUntil(lambda: not dialog.busy)
    choose(dialog, "weight_column", "women")
    assert dialog.instance.data.weights.tolist() == [4, 5, 6]


@pytest.mark.parametrize(("name", "text"), [("k", "9"), ("k", "0"), ("radius", "far"), ("radius", "1,500")])
def test_a_bad_entry_blocks_the_import_until_it_is_mended(opened, qtbot, name, text):
    dialog = opened(WIDE, k=1, values="cost")
    dialog.form.controls[name].setText(text)
    assert not dialog.import_button.isEnabled()
    dialog.form.controls[name].setText("2")
    qtbot.waitUntil(dialog.import_button.isEnabled)


def test_the_last_of_several_quick_changes_wins(opened, qtbot):
    dialog = opened(WIDE, k=1, wait=False)
    for radius in ("1", "100", "6"):
        dialog.form.controls["radius"].setText(radius)
    qtbot.waitUntil(lambda: not dialog.busy)
    assert helpers.covers(dialog.instance) == [[0, 1], [1, 2], [2]]


@pytest.mark.parametrize("leave", ["reject", "close"])
def test_leaving_in_mid_load_ends_the_thread(opened, monkeypatch, leave):
    def endless(reading, *_):
        while True:
            reading.progress(0.5)

    monkeypatch.setattr(attempt, "carry_out", endless)
    before = threading.active_count()
    dialog = opened(WIDE, wait=False)
    assert threading.active_count() == before + 1
    getattr(dialog, leave)()
    assert (threading.active_count(), dialog.instance) == (before, None)


def test_it_fits_a_small_screen_and_its_controls_have_names(opened):
    dialog = opened(f"zone,{'x' * 500}\na,{'y' * 500}\n", values="cost")
    assert dialog.width() <= 1280
    assert dialog.height() <= 680
    assert dialog.form.width() <= dialog.form.parentWidget().width()
    assert all(control.accessibleName() for control in dialog.form.controls.values())


def test_a_mark_for_no_route_is_offered(opened, qtbot):
    dialog = opened("zone,A,B\na,4,closed\nb,,3\n", k=1, values="cost")
    marks = dialog.form.controls["unreachable"]
    assert "“No route is” closed" in dialog.message.text()
    assert [marks.itemText(0), marks.itemText(1), marks.currentText()] == ["closed", "blank", ""]
    qtbot.keyClick(marks, Qt.Key.Key_Down)
    qtbot.keyClicks(marks, "; blank")
    qtbot.waitUntil(lambda: dialog.instance is not None)
    assert dialog.instance.data.matrix.tolist() == [[4, np.inf], [np.inf, 3]]


def test_half_a_table_can_be_mirrored(opened, choose):
    dialog = opened(helpers.export("half-matrix.csv"), k=1, values="cost", client_column="from")
    assert "“Way back: The same”" in dialog.message.text()
    choose(dialog, "symmetric", "same")
    assert dialog.instance.n == 4


def test_a_warning_stands_apart_until_it_is_settled(opened, choose):
    dialog = opened(helpers.export("xy-degrees.csv"), k=1)
    assert dialog.warnings.isVisible()
    assert "“Coordinates: Degrees”" in dialog.warnings.text()
    assert "Warning" not in dialog.notes.toPlainText()
    choose(dialog, "coordinates", "degrees")
    assert (dialog.warnings.isVisible(), dialog.instance.unit) == (False, "km")


def test_the_controls_follow_the_meaning(opened, choose, qtbot):
    dialog = opened(",A,B\nA,2,-0.5\nB,-0.5,1\n", k=1)
    controls = dialog.form.controls
    assert not controls["noise"].isVisible()
    choose(dialog, "values", "covariance")
    assert controls["noise"].isVisible()
    assert [controls[name].isEnabled() for name in ("noise", "radius", "weights")] == [True, False, False]
    controls["noise"].setText("0.25")
    qtbot.waitUntil(lambda: dialog.instance is not None)
    assert (dialog.instance.data.noise, dialog.message.text()) == (0.25, "Ready: choose 1 of 2 sensors.")


def test_a_file_is_read_again_as_it_was_imported(opened, qtbot, tmp_path, private_home):
    def reopened():
        qtbot.addWidget(dialog := ImportDialog(None, tmp_path / "times.csv"))
        qtbot.waitUntil(lambda: not dialog.busy)
        dialog.reject()
        return dialog.instance

    weights = saved(tmp_path, "people.csv", "zone,people\n00101,1\n00102,2\n00230,3\n")
    first = opened(WIDE, k=2, values="cost", unreachable=["9"], weights=weights)
    assert reopened() is None
    first.accept()
    assert reopened().fingerprint == first.instance.fingerprint
    stored = private_home / "readings.json"
    stored.write_text(stored.read_text().replace('"values"', '"unknown"'))
    assert reopened() is None


def test_the_study_form_takes_every_meaning(qtbot, qapp, tmp_path):
    qtbot.addWidget(form := StudyForm(Methods(qapp, Tasks(qapp))))
    form.use_files([str(saved(tmp_path, "c.csv", "2,-0.5\n-0.5,1\n"))])
    form.ks.setText("1")
    form.amounts["radius"].setText("5")
    form.values.setCurrentText("Covariances")
    assert [field.isVisibleTo(form) for field in form.amounts.values()] == [False, True]
    form.amounts["noise"].setText("0,25")
    assert form.recipe()().cases[0].loaded.data.noise == 0.25
