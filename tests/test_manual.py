"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest

import subviz
from subviz.algorithms.catalog import CATALOG, Algorithm
from subviz.cli import main
from subviz.files.event_json import KINDS
from subviz.files.lessons import read_lesson
from tests.oracle import optimum

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)


@pytest.fixture(autouse=True)
def in_a_fresh_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "code",
    [code for page in ("interfaces", "objectives", "planning") for code in blocks(f"docs/{page}.md", "python")],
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


@pytest.mark.parametrize("page", ["docs/interfaces.md", "docs/comparing.md", "docs/learning.md"])
def test_commands(page, qapp):
    (commands,) = blocks(page, "sh")
    assert {main(shlex.split(line)[1:]) for line in commands.splitlines()} == {0}


def test_the_lesson():
    Path("mine.toml").write_text(blocks("docs/learning.md", "toml")[0], encoding="utf-8")
    assert read_lesson("mine.toml").perform().moments[-1].text == "Now the set is {B, C}, with 33."


def test_the_instances_and_events_of_the_formats_page():
    for line in blocks("docs/formats.md", "json")[0].splitlines():
        Path("a.json").write_text(line, encoding="utf-8")
        assert subviz.load("a.json").k == 2
    lines = (ROOT / "docs/formats.md").read_text(encoding="utf-8").splitlines()
    for name, kind in KINDS.items():
        assert any(f"`{name}`" in line and f"| {', '.join(kind._fields[1:])} |" in line for line in lines), name


def test_the_added_algorithm(monkeypatch):
    exec(blocks("docs/architecture.md", "python")[0], added := {})
    monkeypatch.setitem(CATALOG, "brute", Algorithm("brute", "Brute force", added["brute_force"], added["LISTING"], ""))
    instance = subviz.generate("loc", 9, 3)
    run = subviz.solve(instance, "brute")
    assert (run.status, run.value) == ("optimal", pytest.approx(optimum(instance)))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
