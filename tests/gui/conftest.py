import gc
import threading

import pytest

from subviz.gui import theme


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
