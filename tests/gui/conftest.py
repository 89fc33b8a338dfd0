import gc
import threading

import pytest
from PySide6.QtWidgets import QFileDialog

from subviz.gui.kit import theme
from tests.gui.driver import Driver


@pytest.fixture(autouse=True)
def tidy_gui(qapp):
    """As in the app, garbage is collected in the GUI thread only. A test that leaves a thread behind fails."""
    if not qapp.styleSheet() or theme.current().dark:
        theme.apply("light")
    before = set(threading.enumerate())
    gc.disable()
    yield
    gc.enable()
    gc.collect(1)
    assert [thread.name for thread in set(threading.enumerate()) - before] == []


@pytest.fixture
def app(qtbot, tidy_gui):
    driver = Driver(qtbot)
    yield driver
    driver.close()


@pytest.fixture
def save_as(monkeypatch, tmp_path):
    """Answers the next file dialogs with a name."""

    def answer(name):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / name), ""))
        return tmp_path / name

    return answer
