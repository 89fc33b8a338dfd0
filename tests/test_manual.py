"""The manual's examples run, and its links lead somewhere."""

import itertools
import json
import re
import shlex
import shutil
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

import subviz
from subviz.cli import main
from subviz.files.event_json import KINDS
from subviz.files.lessons import read_lesson
from subviz.runs.state import State
from subviz.runs.timeline import Timeline
from tests.oracle import optimum

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)


@pytest.fixture(autouse=True)
def in_a_fresh_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code = blocks("docs/methods.md", "python") + blocks("docs/studies.md", "python")
    Path("mine.py").write_text("\n".join(code), encoding="utf-8")


@pytest.mark.parametrize(
    "code",
    [
        code
        for page in ("interfaces", "objectives", "planning", "budgets")
        for code in blocks(f"docs/{page}.md", "python")
    ],
    ids=lambda _: "",
)
def test_python_examples(code):
    assert "assert" in code
    exec(code, {})


def test_the_readmes_examples(capsys, monkeypatch):
    exec(blocks("README.md", "python")[0], {})
    assert capsys.readouterr().out.startswith("optimal")
    monkeypatch.chdir(ROOT)
    assert main(shlex.split(blocks("README.md", "sh")[1])[2:]) == 0
    assert "Proven optimal" in capsys.readouterr().out


@pytest.fixture
def dask():
    """Starts one of the manual's Dask commands, on this machine alone. Returns the scheduler's address."""
    started, contact = [], Path("scheduler.json")

    def start(words):
        own = ["--port", "0", "--scheduler-file", contact] if words[1] == "scheduler" else ["--no-nanny"]
        quiet = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        started.append(subprocess.Popen([sys.executable, "-m", *words, *quiet, *own]))
        while not (contact.exists() and contact.read_text().endswith("}")):
            assert started[0].poll() is None
            time.sleep(0.05)
        return json.loads(contact.read_text())["address"]

    yield start
    for process in started:
        process.kill()
        process.wait()


def smaller(line):
    """A grid keeps its options, but gets one tiny instance of each kind."""
    if "--paper" in line or "--kinds" in line:
        return re.sub(r" (-n|-k|--instances)( \d+)+", "", line) + " -n 9 -k 3 --instances 1"
    return line


@pytest.mark.repeats(3)
@pytest.mark.parametrize(
    "commands",
    [
        pytest.param(commands, id=page.stem)
        for page in PAGES[1:]
        for commands in blocks(page, "sh")
        if page.stem != "formats"  # The readers' tests also check what these print.
    ],
)
def test_commands(commands, qapp, dask):
    shutil.copytree(ROOT / "docs/example", "docs/example")
    address = ""
    for line in commands.splitlines():
        words = shlex.split(smaller(line).replace("tcp://SCHEDULER:8786", address))
        if words[0] == "dask":
            address = dask(words)
        else:
            assert (words[0], main(words[1:])) == ("subviz", 0)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_command_stands_where_it_is_not_run(page):
    fenced = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)
    assert {language for language, text in fenced if re.search(r"^subviz ", text, re.MULTILINE)} <= {"sh"}


def test_the_lesson():
    Path("mine.toml").write_text(blocks("docs/learning.md", "toml")[0], encoding="utf-8")
    assert read_lesson("mine.toml").perform().moments[-1].text == "Now the set is {B, C}, with 33."


def test_the_instances_and_events_of_the_formats_page():
    for line in blocks("docs/files.md", "json")[0].splitlines():
        Path("a.json").write_text(line, encoding="utf-8")
        assert subviz.load("a.json").k == 2
    lines = (ROOT / "docs/files.md").read_text(encoding="utf-8").splitlines()
    for name, kind in KINDS.items():
        assert any(f"`{name}`" in line and f"| {', '.join(kind._fields[1:])} |" in line for line in lines), name


def test_the_methods(monkeypatch):
    def maximize(f, sites, k, on_solution, on_bound):
        on_solution(best := max(itertools.combinations(sites, k), key=f))
        on_bound(f(best))

    monkeypatch.setitem(sys.modules, "their_package", SimpleNamespace(maximize=maximize))
    assert max(len(code.splitlines()) for code in blocks("docs/methods.md", "python")) < 15
    instance = subviz.generate("loc", 9, 3)
    for name in ("largest_gains", "neighbours", "theirs"):
        run = subviz.solve(instance, f"mine.py:{name}")
        assert (run.status, run.checked, run.value) == ("optimal", True, pytest.approx(optimum(instance)))
    assert subviz.solve(instance, "mine.py:sampled(size=9, seed=2)").chosen == subviz.solve(instance, "greedy").chosen


def test_the_added_view(qtbot):
    exec(blocks("docs/architecture.md", "python")[0], added := {})
    timeline = Timeline.of(subviz.solve(subviz.generate("loc", 9, 3), "greedy"))
    qtbot.addWidget(view := added["CallsView"](State(timeline, -1)))
    pictures = []
    for cursor in (-1, 0, len(timeline) - 1, 0):
        view.show_state(State(timeline, cursor))
        pictures.append(view.grab().toImage())
    assert [picture == pictures[-1] for picture in pictures] == [False, True, False, True]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
