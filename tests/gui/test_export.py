import subprocess
import sys

import highspy
import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import QSize
from PySide6.QtGui import QGuiApplication, QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

import subviz
from subviz.algorithms.core.events import Solved
from subviz.cli import main
from subviz.gui.app.figures import figure_of
from subviz.gui.kit.export import FIGURE_SIZE
from subviz.gui.kit.export_dialog import ExportDialog
from tests.gui.driver import example


def pixels(path):
    """A small grey picture, in which only the layout is left."""
    if path.suffix == ".svg":
        image = QImage(FIGURE_SIZE, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            QSvgRenderer(str(path)).render(painter)
        image.save(str(path := path.with_suffix(".svg.png")))
    return np.asarray(Image.open(path).convert("L").resize((40, 25), Image.Resampling.BOX), float)


@pytest.mark.repeats(3)
@pytest.mark.parametrize("view", ["bounds", "landscape", "tree", "pool", "instance"])
@pytest.mark.parametrize("name", ["clinics", "paper-loc-30-5"])
def test_the_formats_show_the_same_picture(tmp_path, view, name):
    figure = figure_of([subviz.solve(example(name), "bb-icg+")], view)
    for suffix in ("png", "svg", "pdf"):
        figure.save(tmp_path / f"figure.{suffix}")
    raster, vector = pixels(tmp_path / "figure.png"), pixels(tmp_path / "figure.svg")
    assert raster.std() > 3
    assert np.corrcoef(raster.ravel(), vector.ravel())[0, 1] > 0.9
    assert (tmp_path / "figure.pdf").read_bytes().startswith(b"%PDF")


def test_every_page_comes_out_light_from_a_dark_window(app):
    app.run("clinics", "bb-icg+")
    app.player.seek(300)
    app.menu("Dark")
    for card in app.board.panels:
        for page in card.all_pages:
            card.show_page(page)
            app.settle()
            size, image = page.size(), Image.fromqimage(card.figure().image(1))
            assert (page.size(), image.width) == (size, 640)
            assert np.asarray(image.convert("L")).mean() > 170


def test_a_figure_gets_a_title_and_a_size_and_is_saved_or_copied(app, save_as):
    app.run("dozen", "cg")
    for name in ("save_button", "copy_button"):
        app.board.panels[0].export()
        dialog = next(each for each in app.window.findChildren(ExportDialog) if each.isVisible())
        assert dialog.title.text() == "Landscape: CG on A dozen sites"
        dialog.title.setText("Mine <b>")
        dialog.preset.setCurrentText("Slide")
        path = save_as("figure.svg")
        app.click(getattr(dialog, name))
    assert "Mine &lt;b&gt;" in path.read_text("utf-8")
    assert QSvgRenderer(str(path)).viewBox().size().toTuple() == (960, 540)
    assert QGuiApplication.clipboard().image().size().toTuple() == (3 * 960, 3 * 540)


def test_a_page_of_text_comes_out_whole_however_much_it_scrolls(app):
    app.run("depots", "lagrangian")
    figure = app.board.panels[4].figure()._replace(size=QSize(300, 160))
    assert figure.view is app.board.view("result")
    assert figure.image(1).height() > 2 * 160
    assert app.board.view("result").toPlainText().split()[-1].encode() in figure.encoded(".svg")


def test_the_figure_command_draws_any_step(tmp_path, capsys):
    subviz.save(subviz.solve(example("dozen"), "cg"), run := tmp_path / "cg.json")

    def drawn(*options):
        status = main(["figure", str(run), "--view", "landscape", *options, "-o", str(tmp_path / "out.svg")])
        return capsys.readouterr().err if status else (tmp_path / "out.svg").read_text("utf-8")

    assert "495 of 495 sets" in drawn("--step", "0")
    assert "490 of 495 sets" in drawn("--step", "6")
    assert ">0 of 495 sets" in drawn()
    assert 'viewBox="0 0 800 300"' in drawn("--size", "800", "300", "--title", "")
    assert "from 0 to 46" in drawn("--step", "47")
    for view in ("bounds", "tree", "pool", "instance"):
        assert "at step 0" in drawn("--step", "0", "--view", view)


def test_a_replay_becomes_a_gif(app, save_as):
    app.run("by-hand", "astar-mod")
    path = save_as("replay.gif")
    app.menu("Export replay as GIF")
    app.until(path.exists)
    assert Image.open(path).n_frames == len(app.player.timeline)


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_an_exported_bip_has_the_optimum_that_the_run_found(app, save_as, suffix):
    app.run(subviz.generate("loc", 20, 4, seed=7), "bb-icg")
    app.player.seek(app.player.timeline.moments(Solved)[-2])
    assert app.player.state.node > 0
    path = save_as(f"bip.{suffix}")
    app.menu("Export reduced BIP")
    app.settle()
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.readModel(str(path))
    solver.run()
    assert solver.getObjectiveValue() == pytest.approx(-app.player.state.event.z)


@pytest.mark.slow
def test_the_figure_command_overlays_runs_of_one_instance_only(tmp_path):
    for name, algorithm in (("dozen", "cg"), ("dozen", "icg"), ("by-hand", "greedy")):
        subviz.save(subviz.solve(example(name), algorithm), tmp_path / f"{algorithm}.json")

    def figure(*runs):
        return subprocess.run(
            [sys.executable, "-m", "subviz", "figure", *runs, "-o", "out.png"],
            cwd=tmp_path,
            capture_output=True,
            text=True,
        )

    refused = figure("cg.json", "greedy.json")
    assert (refused.returncode, "different instances" in refused.stderr) == (2, True)
    assert figure("cg.json", "icg.json").returncode == 0
    assert pixels(tmp_path / "out.png").std() > 3
