"""A user's labels stay text wherever they are written."""

import csv
import io
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

import subviz
from subviz.cli import main
from subviz.files.csv_text import csv_bytes
from subviz.study import markup
from subviz.study.design import Case, Study
from subviz.study.findings import Findings
from subviz.study.latex_text import LETTER_DEFINITION, as_latex
from subviz.study.results import Result, from_lines, header, to_line
from subviz.study.tables import tables

ODD = "a\x1b[2J\x07\x00\r\x9b\u202e\uffffz"


def findings_on(*names):
    study = Study(tuple(Case(name, "loc", 5, 2, fingerprint=str(case)) for case, name in enumerate(names)), ("cg",))
    return Findings(study, [Result(case, "cg", "optimal", "completed", seconds=1.0) for case in range(len(names))])


@pytest.fixture
def odd_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    instance = subviz.Instance.from_benefits([[3, 1], [0, 1]], 1, sites=[ODD, "b"], clients=[ODD, "c"])
    subviz.save(instance, "odd.json")
    subviz.save(subviz.solve(instance, "cg"), "run.json")


@pytest.mark.parametrize(
    "words",
    [
        ["solve", "odd.json"],
        ["solve", "odd.json", "--keep", "absent"],
        ["solve", "odd.json", f"--{ODD}"],
        [ODD.replace("\0", "")],
    ],
)
def test_no_control_character_reaches_the_terminal(odd_run, capsys, words):
    main(words)
    printed = "".join(capsys.readouterr())
    assert "a\ufffd[2J" in printed
    assert printed.replace("\n", "").isprintable()


def test_an_svg_stays_well_formed(odd_run, qapp):
    assert main(["figure", "run.json", "--view", "instance", "--title", ODD, "-o", "a.svg"]) == 0
    assert "[2J" in "".join(ElementTree.parse("a.svg").getroot().itertext())


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("label", ["a;=1+1", "a\t@b", 'a;"=1', "a; +1", "a\n-b", "a,=1", "=1;=2", "\t=1"])
def test_no_cell_is_a_formula_wherever_a_spreadsheet_splits(label, separator):
    text = csv_bytes([[label, label, 1], [2, "x", label]]).decode()
    cells = [cell for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator) for cell in row]
    assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in cells)


def test_only_what_could_run_is_changed():
    assert csv_bytes([["a;=1+1", "a;b", "a-b", 'a"b']]) == b'"a;\'=1+1","a;b",a-b,"a""b"\r\n'


def test_a_name_with_a_line_break_keeps_a_studys_results_readable():
    findings = findings_on("a\nb\x0c")
    content = header(findings.study) + to_line(findings.study, findings.results[0])
    assert from_lines(findings.study, content) == findings.results


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("λ≤5", r"\ensuremath{\lambda}\ensuremath{\leq}5"),
        ("Жу", r"\subvizletter{Ж}{Zh}\subvizletter{у}{u}"),
        ("Ko\u0308ln-Süß", r"K\"{o}ln-S\"{u}\ss{}"),
        ("ą東\x1b", r"\subvizletter{ą}{a}\subvizletter{東}{(U+6771)}(U+FFFD)"),
    ],
)
def test_latex_needs_no_package_for_a_letter(text, latex):
    assert as_latex(text) == latex


def test_a_table_defines_the_macro_that_it_uses():
    assert LETTER_DEFINITION in markup.latex(tables(findings_on("Москва"))[0])
    assert LETTER_DEFINITION not in markup.latex(tables(findings_on("Paris"))[0])


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="TeX is not installed")
def test_the_tables_compile(tmp_path):
    letters = "".join(map(chr, [*range(0x500), *range(0x2000, 0x2270)]))
    names = [letters[first : first + 40] for first in range(0, len(letters), 40)]
    markup.export(tables(findings_on("Москва λ≤5", "東京 😀", *names))[:1], tmp_path / "tables.tex")
    document = r"\documentclass{article}\begin{document}\input{tables}\end{document}"
    done = subprocess.run(["pdflatex", "-interaction=nonstopmode", document], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stdout[-2000:]
