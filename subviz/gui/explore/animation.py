"""A replay as an animated GIF."""

import io
from collections.abc import Generator
from pathlib import Path

import numpy as np
from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage

from subviz.files.writing import write_bytes
from subviz.gui.explore.board import Board
from subviz.gui.explore.player import Player
from subviz.gui.workspace.landscape_worker import LandscapeWorker

_MOST_FRAMES = 90
_MOST_WIDTH = 1280
_MILLISECONDS, _LAST_MILLISECONDS = 12_000, 2500


def film(scene: Board, player: Player, landscape_worker: LandscapeWorker) -> Generator[float, None, list[Image.Image]]:
    """Move the cursor through the run, and back to where it was. If the user leaves the run, there are no frames."""
    timeline, cursor, frames = player.timeline, player.cursor, list[Image.Image]()
    moments = np.unique(np.linspace(0, len(timeline) - 1, _MOST_FRAMES).round().astype(int)).tolist()
    try:
        while len(frames) < len(moments) and player.timeline is timeline:
            if not landscape_worker.busy:
                player.seek(moments[len(frames)])
                scene.status.setText("")  # It is about the window, and may hold a private path.
                frames.append(frame_of(scene.grab().toImage()))
            yield len(frames) / len(moments)
    finally:
        if player.timeline is timeline:
            player.seek(cursor)
    return frames if player.timeline is timeline else []


def frame_of(image: QImage) -> Image.Image:
    image = image.convertToFormat(QImage.Format.Format_RGB888)
    if image.width() > _MOST_WIDTH:
        image = image.scaledToWidth(_MOST_WIDTH, Qt.TransformationMode.SmoothTransformation).convertToFormat(
            QImage.Format.Format_RGB888
        )
    return Image.frombytes(
        "RGB", (image.width(), image.height()), bytes(image.constBits()), "raw", "RGB", image.bytesPerLine()
    )


def write_gif(frames: list[Image.Image], path: Path) -> None:
    """One palette for all frames, so that only what changes is stored."""
    width, height = frames[0].size
    samples = Image.new("RGB", (width, 3 * height))
    for place, frame in enumerate((frames[len(frames) // 8], frames[len(frames) // 2], frames[-1])):
        samples.paste(frame, (0, place * height))
    palette = samples.quantize(255, Image.Quantize.MAXCOVERAGE)
    first, *rest = (
        frame.resize((width, height)).quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames
    )
    durations = [min(_MILLISECONDS // len(frames), 800)] * len(rest) + [_LAST_MILLISECONDS]
    content = io.BytesIO()
    first.save(content, "GIF", save_all=True, append_images=rest, duration=durations, loop=0)
    write_bytes(path, content.getvalue())
