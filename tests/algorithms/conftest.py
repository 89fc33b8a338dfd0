import pytest


@pytest.fixture
def all_large(monkeypatch):
    """The means for real sizes on any instance, with rows that start far too short, and passes that are shared."""
    for module in ("algorithms.lagrangian.ranker", "problem.data"):
        monkeypatch.setattr(f"subviz.{module}.is_large", lambda *_: True)
    for name, value in (
        ("cores._MOST_ENTRIES", 0),
        ("cutting._LEAST_PICKS", 1),
        ("ranker._SPARE", 0),
        ("relaxation._SHARED", 400),
    ):
        monkeypatch.setattr(f"subviz.algorithms.lagrangian.{name}", value)
