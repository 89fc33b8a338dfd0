"""Tables, curves and exports, on results that can be checked by hand."""

import csv
import io
from dataclasses import replace

import pytest

from subviz import InputError
from subviz.study import curves, markup
from subviz.study.design import PAPER_GRID, Case, Grid, Study
from subviz.study.findings import Findings
from subviz.study.paper import paper_figures
from subviz.study.published import read_published
from subviz.study.ranking import ranking
from subviz.study.results import Result
from subviz.study.tables import Cell, Style, tables
from tests.oracle import SHARED, needs_shared

STUDY = Study(Grid(["loc"], [10, 20], [2], 2).cases(), ("greedy", "astar-mod", "bb-icg+"), time_limit=10)


def proved(case, algorithm, seconds, nodes=0, value=8.0):
    return Result(case, algorithm, "optimal", "completed", value, value, seconds=seconds, nodes=nodes)


def found(case, algorithm, reason, value, seconds=0.001, **more):
    return Result(case, algorithm, "feasible", reason, value, seconds=seconds, **more)


FINDINGS = Findings(
    STUDY,
    [
        *(found(case, "greedy", "completed", 6.0) for case in range(4)),
        proved(0, "astar-mod", 1, nodes=10),
        proved(1, "astar-mod", 1, nodes=30),
        found(2, "astar-mod", "memory_limit", 8.0, seconds=3, nodes=2),
        Result(3, "astar-mod", "failed", "crashed", error="It crashed."),
        proved(0, "bb-icg+", 0.5),
        proved(1, "bb-icg+", 3.5),
        proved(2, "bb-icg+", 1, nodes=4),
        proved(3, "bb-icg+", 3, nodes=4),
    ],
)


def test_the_papers_study_has_720_runs():
    study = Study(PAPER_GRID.cases())
    assert (study.size, len(Findings(study, []).groups)) == (720, 24)
    assert {case.seed for case in study.cases} == {1, 2, 3, 4, 5}


def test_an_unsolved_run_counts_as_the_time_limit():
    small, large, factors = tables(FINDINGS)[0].rows
    assert small.cells["astar-mod"] == Cell(1, "", 2, 2, best=True)
    assert large.cells["astar-mod"] == Cell(10, ">", 0, 2)
    assert factors.cells == {"astar-mod": Cell((1 / 2 + 10 / 2) / 2, ">", 2, 4), "bb-icg+": Cell(1, "", 4, 4)}


def test_the_shifted_geometric_mean_and_the_spread():
    cell = tables(FINDINGS, style=Style(shift=1, spread=True))[0].rows[0].cells["bb-icg+"]
    assert (cell.mean, cell.spread) == (pytest.approx((1.5 * 4.5) ** 0.5 - 1), (0.5, 3.5))


def test_a_table_of_zeros_says_nothing():
    exact = Findings(STUDY, [each for each in FINDINGS.results if each.solved])
    assert [table.says_nothing for table in tables(exact)] == [False, False, True]
    assert not tables(FINDINGS)[2].says_nothing


def test_a_heuristic_shows_its_own_time_and_its_shortfall_but_never_wins():
    seconds, nodes, shortfall = tables(FINDINGS)
    assert seconds.rows[0].cells["greedy"] == Cell(0.001, "", 0, 2)
    assert "greedy" not in nodes.algorithms
    assert shortfall.rows[0].cells["greedy"].mean == 25


def test_no_nodes_divide_as_one_and_giving_up_early_does_not_win():
    _, large, factors = tables(FINDINGS)[1].rows
    assert [name for name, cell in large.cells.items() if cell.best] == ["bb-icg+"]
    assert factors.cells["astar-mod"].mean == (20 / 1 + 1 / 4) / 2


def test_curves_keep_unsolved_instances_in_their_totals():
    profile = curves.profile(FINDINGS)
    assert profile["astar-mod"][:2] == ([1, 2, 2, 5.25], [25, 25, 50, 50])
    assert profile["bb-icg+"][:2] == ([1, 3.5, 3.5, 5.25], [75, 75, 100, 100])
    assert {name: (each.x[-1], each.y[-1]) for name, each in curves.solved(FINDINGS).items()} == {
        "astar-mod": (10, 2),
        "bb-icg+": (10, 4),
    }
    assert curves.scaling(FINDINGS)["astar-mod"] == ([10, 20], [1, 10], (False, True))


def test_an_instance_that_nobody_solves_lowers_every_profile():
    results = [proved(0, "cg", 0.0), found(1, "cg", "time_limit", 1.0)]
    assert curves.profile(Findings(replace(STUDY, algorithms=("cg",)), results))["cg"].y[-1] == 50


@pytest.mark.parametrize(
    ("minimizing", "other", "wrong"),
    [
        (False, proved(0, "icg", 1, value=8.001), True),
        (False, proved(0, "icg", 1, value=8 + 1e-14), False),
        (False, found(0, "greedy", "completed", 9.0), True),
        (True, found(0, "greedy", "completed", 9.0), False),
        (True, found(0, "greedy", "completed", 7.0), True),
        (True, found(0, "greedy", "completed", 7.0, unserved=1), False),
    ],
)
def test_a_beaten_optimum_raises_a_warning(minimizing, other, wrong):
    study = Study((Case("towns", "loc", 5, 2, fingerprint="0", minimizing=minimizing),), ("greedy", "cg", "icg"))
    warnings = Findings(study, [proved(0, "cg", 1), other]).warnings()
    assert ["DISAGREE" in line and "towns" in line for line in warnings] == [True] * wrong


def test_published_figures_follow_ours(tmp_path):
    path = tmp_path / "theirs.csv"
    path.write_text(
        "measure,kind,n,k,algorithm,mean,is_lower_bound,solved_of_5\n"
        "seconds,loc,10,2,astar-mod,30,1,4\nseconds,loc,10,2,bb-icg+,4,0,5\nseconds,loc,99,2,cg,1,0,5\n"
        "seconds,loc,10,2,gurobi,8,0,5\n"
    )
    text = markup.markdown(tables(FINDINGS, read_published(path))[0])
    assert "| LOC, theirs | 10 | 2 | – | > 30 (4) | **4 (5)** | 8 (5) |" in text
    assert "| A\\*-MOD | BB-ICG+ | gurobi |" in text
    assert "| Avg. factor, theirs |  |  | – | > 7.50 (4) | 1.00 (5) | 2.00 (5) |" in text
    assert "| Avg. factor |  |  | – | 0.50 (2) | 1.00 (2) | – |" in text  # Of that one class too
    assert "paper" not in text
    path.write_text("some,other\n1,2\n")
    with pytest.raises(InputError, match="no published figures"):
        read_published(path)


def test_labels_stay_text_in_every_export():
    study = Study((Case(r"=a|*b*_\c&<i>", "loc", 5, 2, fingerprint="0"),), ("cg",))
    every = tables(Findings(study, [proved(0, "cg", 1)]))
    assert next(csv.DictReader(io.StringIO(markup.as_csv(every).decode())))["class"].startswith("'=a")
    assert r"| =a\|\*b\*\_\\c\&\<i> |" in markup.markdown(every[0])
    assert r"=a\textbar{}{*}b{*}\_\textbackslash{}c\&\textless{}i\textgreater{} &" in markup.latex(every[0])


@needs_shared
def test_the_shipped_figures_are_the_papers():
    assert paper_figures() == read_published(SHARED / "paper" / "tables.csv")


def test_the_ranking_is_told_only_once_the_study_is_whole():
    study = Study(Grid(("loc",), (10,), (3,), 1).cases(), ("cg", "icg", "bb-icg+"), 5)
    times = {"cg": 0.5, "icg": 0.01, "bb-icg+": 0.02}
    results = [Result(0, name, "optimal", "completed", seconds=seconds) for name, seconds in times.items()]
    assert ranking(Findings(study, results[:2])) == ""
    first, second = ranking(Findings(study, results)).split(". ")
    assert first.startswith("ICG ranks first, with 1 of 1 instance proven in a geometric mean of 10 ms, and CG last")
    assert second.startswith("BB-ICG+, the paper's best, trails ICG")
