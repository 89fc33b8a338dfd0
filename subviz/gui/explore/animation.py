"""A replay as an animated GIF."""

import io
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QProgressDialog

from subviz.files.disk import write_bytes
from subviz.gui.explore.board import Board
from subviz.gui.explore.player import Player
from subviz.gui.workspace.surveyor import Surveyor

_MOST_FRAMES = 90
_MOST_WIDTH = 1280
_MILLISECONDS, _LAST_MILLISECONDS = 12_000, 2500


class Filming(QProgressDialog):
    """Moves the cursor through the run, a frame for each turn of the event loop, and hands on a writer."""

    def __init__(
        self, scene: Board, player: Player, surveyor: Surveyor, done: Callable[[Callable[[Path], None]], None]
    ) -> None:
        self._moments = np.unique(np.linspace(0, len(player.timeline) - 1, _MOST_FRAMES).round().astype(int)).tolist()
        super().__init__("Filming the replay…", "Cancel", 0, len(self._moments), scene.window())
        self._scene, self._player, self._done, self._cursor = scene, player, done, player.cursor
        self._surveyor = surveyor
        self._frames: list[Image.Image] = []
        self.setAutoReset(False)
        self.show()
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._next_frame)
        self._timer.start()
        self._timeline = player.timeline

    def _next_frame(self) -> None:
        abandoned = self.wasCanceled() or self._player.timeline is not self._timeline
        if not abandoned and self._surveyor.busy:
            return
        if not abandoned and len(self._frames) < len(self._moments):
            self._player.seek(self._moments[len(self._frames)])
            self._scene.status.setText("")  # It is about the window, and may hold a private path.
            self._frames.append(frame_of(self._scene.grab().toImage()))
            self.setValue(len(self._frames))
            return
        self._timer.stop()
        if not abandoned:
            self._player.seek(self._cursor)
            self._done(partial(write_gif, self._frames))
        self.close()
        self.deleteLater()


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
