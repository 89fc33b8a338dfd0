"""The command with real worker processes and a real Dask cluster, on this machine alone."""

import csv
import json
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

from subviz import generate, save, solve
from subviz.cli import main
from tests.methods.examples import MINE

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="These tests send POSIX signals.")

# Greedy ends at once, and A* not within any test.
ENDLESS = ["--kinds", "loc", "-n", "90", "-k", "12", "--instances", "2", "-a", "greedy", "astar-mod"]


@pytest.fixture
def start():
    """Starts Python modules, each as a terminal would, and ends them with the test."""
    started = []

    def start(*arguments, **options):
        command = [sys.executable, "-m", *map(str, arguments)]
        started.append(psutil.Popen(command, text=True, start_new_session=True, **options))
        return started[-1]

    yield start
    for process in started:
        with process, suppress(psutil.NoSuchProcess):
            process.kill()


def rows(folder):
    path = folder / "results.csv"
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines())) if path.exists() else []


def wait_for(condition):
    deadline = time.monotonic() + 150
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def wait_until_busy(worker):
    began = worker.cpu_times().user
    wait_for(lambda: worker.cpu_times().user > began + 0.1)


def test_the_command_prints_tables_and_leaves_exports(tmp_path, capsys):
    children = psutil.Process().children()
    command = ["study", "--kinds", "loc", "cov", "-n", "10", "-k", "3", "--instances", "1", "-o", str(tmp_path)]
    assert main([*command, "--jobs", "2"]) == 0
    assert psutil.Process().children() == children
    printed, found = capsys.readouterr(), rows(tmp_path)
    assert "Avg. factor" in printed.out
    assert not printed.err
    assert [row["status"] for row in found] == ["optimal"] * 12
    optimum = solve(generate("loc", 10, 3, seed=1)).value
    assert [float(row["value"]) for row in found if row["kind"] == "loc"] == pytest.approx([optimum] * 6)
    assert all((tmp_path / f"tables.{suffix}").stat().st_size for suffix in ("csv", "md", "tex"))
    assert main(command) == 0
    assert rows(tmp_path) == found


@pytest.mark.parametrize(
    "words",
    [
        "--kinds loc -n 9",
        "--paper --jobs 0",
        "--paper -a best",
        "--paper --time-limit -1",
        "--paper --bip pulp:absent",
        "--files absent.json",
    ],
)
def test_bad_input_gets_one_message_and_no_folder(tmp_path, capsys, words):
    assert main(["study", *words.split(), "-o", str(tmp_path / "study")]) == 2
    assert capsys.readouterr().err.count("\n") == 1
    assert not (tmp_path / "study").exists()


def test_a_crash_costs_one_row_and_ctrl_c_none(tmp_path, start):
    study = start("subviz", "study", *ENDLESS, "--jobs", 1, "-o", tmp_path, stderr=subprocess.PIPE)
    wait_for(lambda: len(rows(tmp_path)) == 1)
    (first,) = study.children()
    wait_until_busy(first)
    assert sys.platform != "linux" or not any("PySide" in part.path for part in first.memory_maps())
    first.kill()
    wait_for(lambda: len(rows(tmp_path)) == 3)
    (second,) = study.children()
    os.killpg(study.pid, signal.SIGINT)
    assert "1 of the runs failed" in study.communicate()[1]
    assert study.returncode == 130
    assert gone(second)
    assert [row["status"] for row in rows(tmp_path)] == ["feasible", "failed", "feasible"]


@pytest.mark.slow
def test_a_kill_leaves_no_worker_and_frees_the_folder(tmp_path, start):
    command = ["study", *ENDLESS, "--time-limit", "1", "--jobs", "1", "-o", str(tmp_path)]
    study = start("subviz", *command)
    wait_for(lambda: rows(tmp_path))
    (worker,) = study.children()
    worker.suspend()
    assert main(command) == 2
    study.kill()
    worker.resume()
    wait_for(lambda: gone(worker) and gone(study))
    before = rows(tmp_path)
    assert main(command) == 0
    assert rows(tmp_path)[: len(before)] == before
    assert [row["stop_reason"] for row in rows(tmp_path)] == ["completed", "time_limit"] * 2


@pytest.mark.slow
def test_a_cluster_survives_a_killed_worker_and_needs_no_shared_disk(tmp_path, start):
    contact, home, loopback = tmp_path / "scheduler.json", tmp_path / "home", ("--host", "127.0.0.1")
    quiet = (*loopback, "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
    start("distributed.cli.dask_scheduler", *quiet, "--port", 0, "--scheduler-file", contact, cwd=tmp_path)
    wait_for(lambda: contact.exists() and contact.read_text().endswith("}"))
    address = json.loads(contact.read_text())["address"]
    doomed, survivor = (
        start("distributed.cli.dask_worker", address, *quiet, "--nthreads", 1, "--no-nanny", cwd=tmp_path)
        for _ in range(2)
    )
    home.mkdir()
    names = [f"{seed}.json" for seed in range(12)]
    for seed, name in enumerate(names):
        save(generate("loc", 90, 12, seed=seed), home / name)
    (home / "mine.py").write_text(MINE)
    options = ("-a", "mine.py:largest_gains", "--time-limit", 0.25, "--scheduler", address, "-o", "study")
    study = start("subviz", "study", "--files", *names, *options, cwd=home)
    wait_for(lambda: doomed.children() and rows(home / "study"))
    orphans = doomed.children()
    doomed.kill()
    (home / "mine.py").unlink()
    assert len(rows(home / "study")) < 12
    assert study.wait() == 0
    assert sorted(int(row["case"]) for row in rows(home / "study")) == list(range(12))
    assert {row["stop_reason"] for row in rows(home / "study")} == {"time_limit"}
    wait_for(lambda: all(map(gone, orphans + survivor.children())))
