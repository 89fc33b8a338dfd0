import subprocess
import sys

import highspy
import numpy as np
import pytest
from PIL import Image
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

import subviz
from subviz.algorithms.events import Solved
from subviz.gui.app.figures import figure_of
from subviz.gui.kit.export import FIGURE_SIZE, export_figure
from tests.gui.driver import example


def pixels(path):
    """A small grey picture, in which only the layout is left."""
    if path.suffix == ".svg":
        image = QImage(FIGURE_SIZE, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            QSvgRenderer(str(path)).render(painter)
        image.save(str(path := path.with_suffix(".svg.png")))
    return np.asarray(Image.open(path).convert("L").resize((40, 25), Image.Resampling.BOX), float)


@pytest.mark.parametrize("view", ["bounds", "tree", "pool", "instance"])
@pytest.mark.parametrize("name", ["clinics", "paper-loc-30-5"])
def test_the_formats_show_the_same_picture(tmp_path, view, name):
    figure = figure_of([subviz.solve(example(name), "bb-icg+")], view)
    for suffix in ("png", "svg", "pdf"):
        export_figure(figure, tmp_path / f"figure.{suffix}")
    raster, vector = pixels(tmp_path / "figure.png"), pixels(tmp_path / "figure.svg")
    assert raster.std() > 3
    assert np.corrcoef(raster.ravel(), vector.ravel())[0, 1] > 0.9
    assert (tmp_path / "figure.pdf").read_bytes().startswith(b"%PDF")


def test_every_panel_exports_and_a_figure_is_light_in_a_dark_window(app, save_as):
    app.run("clinics", "bb-icg+")
    app.menu("Dark")
    for place, card in enumerate(app.board.cards):
        path, size = save_as(f"{place}.png"), card.page.size()
        card.export()
        assert card.page.size() == size
        assert (pixels(path).mean() > 200) == (place < 3)


def test_a_replay_becomes_a_gif(app, save_as):
    app.run("by-hand", "astar-mod")
    path = save_as("replay.gif")
    app.menu("Export replay")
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
    assert solver.getObjectiveValue() == pytest.approx(app.player.state.event.z)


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
