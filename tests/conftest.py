import os

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--whole-tour", action="store_true", help="take every action of the window on every example")


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """Settings, kept runs and logs go to a fresh folder, never to the user's own."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("SUBVIZ_HOME", str(home))
    return home
