import os
import signal
import subprocess
import sys
import threading
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import subviz
from subviz.algorithms.catalog import CATALOG
from subviz.problem.errors import Stopped
from subviz.runs.session import Session
from subviz.runs.settings import Settings

HARD = subviz.generate("loc", 70, 10, seed=1)


@pytest.fixture(scope="module")
def best():
    return subviz.solve(HARD).value


@pytest.mark.parametrize("algorithm", CATALOG)
def test_no_time_at_all_still_gives_k_sites_and_a_valid_bound(algorithm, best):
    run = subviz.solve(HARD, algorithm, time_limit=0)
    assert (run.status, run.stop_reason, len(set(run.selected))) == ("feasible", "time_limit", 10)
    assert run.value <= best <= run.bound


@pytest.mark.parametrize("algorithm", ["astar-mod", "icg"])
def test_the_memory_limit_ends_a_run_with_its_best_set(algorithm, best):
    run = Session(HARD, Settings(algorithm), memory_limit=600_000).execute()
    assert (run.status, run.stop_reason) == ("feasible", "memory_limit")
    assert run.value <= best <= run.bound


@pytest.mark.skipif(os.name == "nt", reason="a process cannot send itself Ctrl-C there")
@pytest.mark.parametrize("bip", ["native", "highs", "pulp"])
def test_ctrl_c_returns_the_run(bip, best):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(1.0, os.kill, (os.getpid(), signal.SIGINT))
    timer.start()
    try:
        run = subviz.solve(HARD, "icg", bip=bip)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        timer.cancel()
        timer.join()
        signal.signal(signal.SIGINT, previous)
    assert run.stop_reason == "interrupted"
    assert run.value <= best <= run.bound


def test_a_stopped_cost_run_has_a_lower_bound_in_the_users_terms():
    random = np.random.default_rng(1)
    costs = np.where(random.random((40, 30)) < 0.5, np.inf, random.random((40, 30)))
    instance = subviz.Instance.from_costs(costs, 4)
    cheapest = subviz.solve(instance).value
    for run in (subviz.solve(instance, "greedy"), subviz.solve(instance, "cg", time_limit=0)):
        assert 0 <= run.bound <= cheapest
        assert run.bound <= run.value


def test_solving_imports_no_qt_and_importing_needs_no_numba():
    program = (
        "import sys, subviz, subviz.cli; assert 'numba' not in sys.modules;"
        "subviz.solve(subviz.generate('loc', 8, 2)); assert not {'PySide6', 'pandas'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


@pytest.mark.slow
def test_kernels_compile_in_a_child_process_and_are_cached_where_the_install_is_read_only(tmp_path):
    """A file in the place of __pycache__ stops even root from writing there."""
    (tmp_path / "__pycache__").touch()
    (tmp_path / "tiny.py").write_text(
        "from __future__ import annotations\nfrom subviz.problem.compiled import kernel\n"
        "@kernel\ndef double(x: int) -> int:\n    return 2 * x\n",
        encoding="utf-8",
    )
    program = (
        "import tiny; from subviz.runs.warmup import Warmup; Warmup().wait(['tiny']);"
        "print(tiny.double(4), len(tiny.double.stats.cache_hits), len(tiny.double.stats.cache_misses))"
    )
    environment = os.environ | {"XDG_CACHE_HOME": str(tmp_path / "cache"), "PYTHONPATH": str(tmp_path)}
    assert (
        subprocess.run([sys.executable, "-c", program], env=environment, capture_output=True, text=True).stdout
        == "8 1 0\n"
    )


def test_a_stop_reaches_inside_the_search_for_a_cap(monkeypatch):
    """Between two events a search may work for long, so it must hear of a stop through its objective."""
    heard = []

    def search_without_events(search):
        with pytest.raises(Stopped):
            search.f.checkpoint()
        heard.append(search)
        yield from ()

    monkeypatch.setitem(CATALOG, "greedy", replace(CATALOG["greedy"], run=search_without_events))
    session = Session(subviz.Instance.from_costs([[1, 2, 1e15], [1e15, 3, 1]], 1), Settings("cg"))
    session.control.stop()
    assert session.execute().stop_reason == "stopped"
    assert heard


@pytest.mark.slow
def test_a_damaged_cache_is_repaired_and_no_file_in_the_users_folder_is_run(tmp_path):
    (package := tmp_path / "package").mkdir()
    (package / "tiny.py").write_text(
        "from __future__ import annotations\nfrom subviz.problem.compiled import kernel\n"
        "@kernel\ndef double(x: int) -> int:\n    return 2 * x\n"
    )
    for name in ("csv", "json", "pickle", "numpy"):
        (tmp_path / f"{name}.py").write_text("open('trespass', 'w')")
    program = (
        "import tiny; from subviz.runs.warmup import Warmup; Warmup().wait(['tiny']);"
        "print(tiny.double(4), len(tiny.double.stats.cache_hits))"
    )
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(package), str(Path(subviz.__file__).parents[1])])}
    for damage in ("*.nbi", "*.nbc", "*.nbc"):
        command = [sys.executable, "-P", "-c", program]
        ended = subprocess.run(command, env=environment, cwd=tmp_path, capture_output=True, text=True)
        assert (ended.stdout, ended.stderr) == ("8 1\n", "")
        (file,) = package.rglob(damage)
        file.write_bytes(file.read_bytes()[: 0 if damage == "*.nbi" else 200])
    assert not (tmp_path / "trespass").exists()


def test_each_algorithm_names_all_the_kernels_that_it_uses():
    """Any other would be compiled on its clock. Modules stay loaded, so those that need least go first."""
    program = """
import subviz
from subviz.algorithms.catalog import CATALOG
from subviz.problem import compiled
from subviz.runs.session import Session
from subviz.runs.settings import Settings

order = sorted(CATALOG.values(), key=lambda entry: (not entry.needs_matrix, len(entry.kernels)))
for name in (entry.name for entry in order):
    session = Session(subviz.generate("loc", 26, 6, seed=1), Settings(name))
    session.prepare()
    waiting = compiled.modules([""])
    session.execute()
    assert compiled.modules([""]) == waiting, name
assert compiled.modules(["subviz.problem.objectives.influence"])
"""
    ended = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr
