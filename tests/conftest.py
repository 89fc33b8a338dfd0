import gc
import os
from collections import Counter

import pytest
from hypothesis import HealthCheck, settings

from tests.methods.examples import MINE

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its idle threads spin, and the tests fill both cores.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # Each of some fifty child processes would compile subviz anew.
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption(
        "--whole", action="store_true", help="all repeats, and every action of the window on every example"
    )


def pytest_collection_modifyitems(config, items):
    """A test marked `repeats(n)` runs the same assertions on many seeds or cases. The short form takes each nth.

    It also leaves out the few that are marked `slow`, which mostly wait for other processes.
    """
    turns, kept = Counter(), []
    for item in items:
        mark = item.get_closest_marker("repeats")
        its_turn = mark is None or turns[item.path, item.originalname] % mark.args[0] == 0
        if config.getoption("whole") or (its_turn and not item.get_closest_marker("slow")):
            kept.append(item)
        turns[item.path, item.originalname] += 1
    items[:] = kept


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart(session):
    """The first time, the cores share the kernels. Otherwise each worker would compile them all."""
    if session.config.getoption("numprocesses") and not hasattr(session.config, "workerinput"):
        import subviz.explaining.landscape  # noqa: F401
        from subviz.problem.compiled import EXTRAS
        from subviz.runs.warmup import warm_up

        warm_up(["subviz", EXTRAS])


def pytest_collection_finish():
    """The libraries are a million objects, which no collection need walk again."""
    gc.freeze()
    gc.set_threshold(20_000, 20, 50)


@pytest.fixture
def mine(tmp_path, monkeypatch):
    """A user's file of methods, in the working folder."""
    monkeypatch.chdir(tmp_path)
    (path := tmp_path / "mine.py").write_text(MINE, encoding="utf-8")
    return path


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """Settings, kept runs and logs go to a fresh folder, never to the user's own."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("SUBVIZ_HOME", str(home))
    return home


@pytest.fixture
def whole(request):
    return request.config.getoption("whole")
