"""The public `Search`, as a researcher meets it."""

import cProfile
import csv
import itertools
import json
import math
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import subviz
from subviz.algorithms.catalog import CATALOG
from subviz.algorithms.methods.draw import exchanges
from subviz.cli import main
from subviz.explaining.narration import sentence
from subviz.explaining.results import verdict
from subviz.files.templates import TEMPLATES, template
from subviz.runs.state import State
from subviz.runs.timeline import Timeline
from tests.methods.examples import largest_gains, line_of
from tests.oracle import instances, optimum, other_instances, plain_f

LOC = subviz.generate("loc", 12, 4, seed=1)
COSTS = subviz.Instance.from_costs(np.random.default_rng(1).integers(1, 99, (15, 9)), 3)


def last_site_first(search):
    search.branch_and_bound(lambda inside, free, picks: search.value(inside + free), lambda inside, free: free[-1])


def brute_force(search):
    for rest in itertools.combinations(search.free, search.k - len(search.kept)):
        search.offer(search.kept + rest)
    search.bound(search.best_value)


def failure_of(method, instance=LOC):
    with pytest.warns(RuntimeWarning) as caught:
        run = subviz.solve(instance, method)
    assert (run.status, run.stop_reason, len(run.selected)) == ("feasible", "error", instance.k)
    return run, str(caught[0].message)


@pytest.mark.parametrize("method", [largest_gains, last_site_first, exchanges, brute_force])
@given(instance=st.one_of(instances(), other_instances()))
@settings(max_examples=40)
def test_exact_methods_equal_enumeration_and_are_upheld(method, instance):
    run = subviz.solve(instance, method)
    assert (run.status, run.stop_reason, run.result()["checked"]) == ("optimal", "completed", True)
    assert run.value == pytest.approx(optimum(instance), rel=1e-9)


@pytest.mark.parametrize(("name", "share"), [("threshold-greedy", 0.9 - 1 / math.e), ("sieve-streaming", 0.4)])
@given(instance=instances())
def test_the_heuristics_keep_their_guarantees(name, share, instance):
    start = plain_f(instance)(instance.fixing.inside)
    assert subviz.solve(instance, name).value - start >= share * (optimum(instance) - start) - 1e-9


def test_stochastic_greedy_looks_at_less_and_follows_its_seed():
    instance = subviz.generate("loc", 200, 20, seed=1)
    first, again, other = (subviz.solve(instance, "stochastic-greedy", seed=seed) for seed in (1, 1, 2))
    assert first.selected == again.selected != other.selected
    assert first.oracle_calls < 200 * math.log(10) + 50
    assert subviz.solve(instance, "stochastic-greedy(epsilon=1e-12)").value == subviz.solve(instance, "greedy").value


def test_milp_reports_while_it_runs_and_stops_in_time():
    run = subviz.solve(subviz.generate("cov", 150, 9, seed=1), "milp", time_limit=0.3)
    assert (run.stop_reason, "checked" in run.result()) == ("time_limit", False)
    assert [phase for phase, seconds in run.recording.phase_seconds.items() if seconds] == ["Other"]
    curves = subviz.solve(subviz.generate("loc", 30, 5, seed=1), "milp").curves()
    assert len(set(curves["bound"])) > 2


def test_returning_proves_nothing():
    def quitter(search):
        for first in range(3):
            search.offer(range(first, first + search.k))

    run = subviz.solve(LOC, quitter)
    assert (run.algorithm, run.status) == ("quitter", "feasible")
    assert run.value < optimum(LOC) <= run.bound < math.inf
    assert verdict(run).startswith("Not proven")


def test_what_it_sees_and_what_is_counted():
    seen, instance = {}, LOC.what_if(keep=["2"], exclude=["1"])

    def looking(search):
        seen.update(n=search.n, k=search.k, kept=search.kept, free=search.free, before=(search.best, search.best_value))
        seen.update(gains=search.gains([1], np.array([2, 3])), value=search.value({1, 2}))
        seen.update(won=[search.offer([4, 3, 2, 1]) for _ in range(2)], best=search.best)

    run, f = subviz.solve(instance, looking), plain_f(instance)
    assert seen.pop("gains") == pytest.approx([f((1, 2)) - f((1,)), f((1, 3)) - f((1,))])
    assert seen.pop("value") == pytest.approx(f((1, 2)))
    assert list(seen.values()) == [12, 4, (1,), tuple(range(2, 12)), ((), -math.inf), [True, False], (1, 2, 3, 4)]
    assert run.oracle_calls == 3 + 1 + 2


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda search: search.offer([0, 1]), "has 2 sites where k is 4"),
        (lambda search: search.offer([0, 1, 2, 2]), "has a site twice"),
        (lambda search: search.offer([0, 1, 2, 12]), "There is no site 12"),
        (lambda search: search.offer([1, 2, 3, 4]), "lacks the kept site 0"),
        (lambda search: search.offer([0, 1, 2, 11]), "has the excluded site 11"),
        (lambda search: search.value([-1]), "There is no site -1"),
        (lambda search: search.value(["a"]), "needs a list of sites' numbers"),
        (lambda search: search.value(np.ones(12, bool)), "needs a list of sites' numbers"),
        (lambda search: search.value([True, False] * 6), "needs a list of sites' numbers"),
        (lambda search: search.bound(math.nan), "got NaN"),
        (lambda search: search.branch_and_bound(lambda *_: math.nan), "returned NaN"),
        (lambda search: search.branch_and_bound(lambda *_: None), "returned None"),
        (lambda search: search.branch_and_bound(lambda *_: 99, lambda *_: 0), "must be a site in `free`"),
        (lambda search: search.generate_constraints(lambda pick: [pick[1:]]), "draw() gave"),
        (lambda search: search.say("Hello", line=7), "which the docstring lacks"),
        (lambda search: None, "ended without a set"),
        (lambda search: sys.exit(1), "SystemExit"),
    ],
)
def test_a_mistake_gets_a_plain_message_at_its_line(mistake, message):
    _, said = failure_of(mistake, LOC.what_if(keep=["1"], exclude=["12"]))
    assert said.startswith(f"test_search.py, line {mistake.__code__.co_firstlineno}: ")
    assert message in said


def test_an_exception_shows_the_line_and_keeps_the_best_set(mine):
    run, said = failure_of("mine.py:broken")
    assert said == f"mine.py, line {line_of('1 / 0')}: ZeroDivisionError: division by zero\n    return 1 / 0"
    assert run.chosen == (0, 1, 2, 3)


def test_the_time_limit_ends_a_loop_that_never_calls(mine):
    run = subviz.solve(LOC, "mine.py:endless", time_limit=0.05)
    assert (run.stop_reason, run.chosen) == ("time_limit", (0, 1, 2, 3))
    time.sleep(0.2)  # No late exception lands here.


def test_a_method_can_be_profiled():
    with cProfile.Profile():
        assert [subviz.solve(LOC, largest_gains).status for _ in range(2)] == ["optimal"] * 2


def test_options_in_brackets(mine):
    assert subviz.solve(LOC, "icg(lambda=2)").recording.events == subviz.solve(LOC, "icg", lam=2).recording.events
    assert subviz.solve(LOC, "bb-icg+( bip = highs )").settings.bip == "highs"
    assert subviz.solve(LOC, "mine.py:sampling(tries=3, seed=4)").oracle_calls == 3


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("greedy(lambda=2)", "Its options are: none"),
        ("icg(lambda=0)", "λ is 0"),
        ("icg(5)", "NAME=VALUE"),
        ("icg(lambda=2", "There is no algorithm"),
        ("mine.py", "mine.py:NAME"),
        ("mine.py:absent", "It has largest_gains, sampling"),
        ("mine.py:sampling(turns=2)", "Its options are: tries"),
        ("mine.py:roots", "must be `search`"),
        ("absent.py:mine", "cannot be read"),
        ("bad.py:mine", "bad.py, line 2: SyntaxError"),
    ],
)
def test_a_wrong_name_is_explained(mine, name, message):
    Path("bad.py").write_text("def mine(search):\n    if\n")
    with pytest.raises(subviz.InputError, match=message):
        subviz.solve(LOC, name)


def test_a_saved_run_holds_words_and_no_code(mine):
    run = subviz.solve(LOC, "mine.py:sampling(tries=2)")
    subviz.save(run, "run.json")
    mine.write_text("raise SystemExit('It was run.')")
    again = subviz.load_run("run.json")
    timeline = Timeline.of(again)
    assert (again.result(), again.settings.label) == (run.result(), "sampling, tries=2")
    assert timeline.algorithm.listing.lines == {"1": "Draw a set.", "2": "Try it."}
    assert "Draw number 2." in [sentence(State(timeline, cursor)) for cursor in range(len(timeline))]
    assert "search.offer" not in Path("run.json").read_text("utf-8")


def test_what_it_prints_leaves_json_whole(mine):
    mine.write_text("import os\nprint('loading')\nos.system('echo child')\n" + mine.read_text())
    subviz.save(LOC, "a.json")
    command = [sys.executable, "-m", "subviz", "solve", "a.json", "-a", "mine.py:sampling", "--json"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert json.loads(done.stdout)["algorithm"] == "sampling"
    assert {"loading", "child", "noise"} <= set(done.stderr.split())


def test_an_installed_package_offers_a_method_that_runs_only_when_named(mine, monkeypatch):
    (info := Path("offering-1.dist-info")).mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: offering\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[subviz.algorithms]\ntheirs = offering:largest_gains\n")
    mine.rename("offering.py")
    monkeypatch.syspath_prepend(mine.parent)
    subviz.solve(LOC, "icg")
    assert "offering" not in sys.modules
    run = subviz.solve(LOC, "theirs(factor=2)")
    assert (run.algorithm, run.status, run.checked) == ("theirs", "optimal", True)
    del sys.modules["offering"]


@pytest.mark.parametrize("name", TEMPLATES.values())
def test_each_template_runs_as_it_is_written(name, tmp_path):
    text = template(name)
    assert [line for line in text.splitlines() if "subviz" in line and "import" in line] == [
        "from subviz import Search"
    ]
    assert "search._" not in text
    (tmp_path / "new.py").write_text(text, encoding="utf-8")
    run = subviz.solve(LOC, f"{tmp_path / 'new.py'}:{text.split('def ')[1].split('(')[0]}")
    assert (run.stop_reason, run.checked) == ("completed", True)


@pytest.mark.parametrize("algorithm", [*CATALOG, largest_gains])
def test_curves_are_in_the_users_terms(algorithm):
    run = subviz.solve(COSTS, algorithm)
    curves = run.curves()
    assert {len(column) for column in curves.values()} == {len(run.recording.events)}
    for name in ("seconds", "oracle_calls", "value", "bound", "pool_size"):
        assert curves[name][-1] == getattr(run, name)
    assert np.nanmax(curves["bound"]) <= subviz.solve(COSTS).value <= np.nanmin(curves["value"])


def test_solve_writes_the_curves(mine, capsys):
    subviz.save(LOC, "a.json")
    assert main(["solve", "a.json", "-a", "icg(lambda=2)", "--curves", "curves.csv"]) == 0
    rows = list(csv.DictReader(Path("curves.csv").read_text("utf-8-sig").splitlines()))
    assert [int(row["pool_size"]) for row in rows] == list(subviz.solve(LOC, "icg", lam=2).curves()["pool_size"])
    assert (rows[0]["value"], float(rows[-1]["bound"])) == ("", pytest.approx(optimum(LOC)))
