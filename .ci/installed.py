"""Open the window of an installed subviz, press Run on a bundled example, and wait for the proof.

It sees only what a user sees: the names of controls, and the text of labels.
"""

import sys
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QSlider, QWidget

import subviz
from subviz.cli import main
from subviz.files.folders import example_paths
from subviz.gui.app.application import start_qt


def visible(kind: type[QWidget]) -> list[QWidget]:
    return [widget for widget in QApplication.allWidgets() if isinstance(widget, kind) and widget.isVisible()]


def act() -> None:
    """One look at the window, and the next thing that a user would do."""
    if any("Proven optimal" in label.text() for label in visible(QLabel)):
        done.add("proof")
        QApplication.closeAllWindows()
    for button in visible(QAbstractButton):
        if not done and button.isEnabled() and button.text().replace("&", "").split()[-1:] == ["Run"]:
            done.add("run")
            for slider in visible(QSlider):
                if "speed" in slider.accessibleName().lower():
                    slider.setValue(slider.maximum())
            button.click()


assert Path(subviz.__file__).is_relative_to(sys.prefix), "This is the checkout, not the wheel."
assert example_paths(), "The wheel has no examples."
done: set[str] = set()
timer = QTimer(start_qt(), interval=200)
timer.timeout.connect(act)
timer.start()
assert main([]) == 0
assert "proof" in done, "The window closed without a proof."
print(f"The installed window proved an optimum, on the platform {QApplication.platformName()}.")
