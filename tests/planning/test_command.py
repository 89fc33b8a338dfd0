import json
import shutil
import subprocess

import pytest

from subviz.cli import main
from tests.oracle import SHARED, needs_shared

TOWNS = "name,lat,lon,people\n<b>Ash</b>,52.0,0.0,50\nBirch & Co,52.1,0.1,30\nCedar,53.0,1.0,15\nDale,54.5,1.2,5\n"


@pytest.fixture
def plan(tmp_path, monkeypatch, capsys, qapp):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "towns.csv").write_text(TOWNS)

    def run(*words, code=0, file=("towns.csv", "-k", 2, "--weight-column", "people")):
        assert main(["plan", *map(str, (*file, *words))]) == code
        return capsys.readouterr()[bool(code)]

    return run


def test_the_terminal_speaks_in_the_datas_units(plan):
    text = plan("--baseline", "Dale", "--within", 20)
    assert "Open <b>Ash</b> and Cedar, and close Dale: the mean trip is 12.3 km, 95.1 % less than today." in text
    assert "Within 20 km: 95 % of the weight, against 5 % today." in text and "167 km" in text


def test_todays_sites_come_from_a_column(plan, tmp_path):
    (tmp_path / "towns.csv").write_text("name,lat,lon,people,open\nAsh,52,0,5,0\nElm,53,1,2,1\nOak,54,1,1,0\n")
    assert json.loads(plan("--baseline-column", "open", "--json"))["baseline"]["selected"] == ["Elm"]


def test_geojson(plan, tmp_path):
    plan("--radius", 20, "--geojson", "plan.geojson", "--baseline", "Dale")
    features = json.loads((tmp_path / "plan.geojson").read_text())["features"]
    sites, clients, lines = (
        [each for each in features if each["properties"]["role"] == role] for role in ("site", "client", "assignment")
    )
    assert [(each["properties"]["selected"], each["properties"]["today"]) for each in sites[2:]] == [
        (True, False),
        (False, True),
    ]
    assert sites[2]["geometry"] == {"type": "Point", "coordinates": [1.0, 53.0]}
    assert clients[3]["properties"] == {"role": "client", "id": "Dale", "site": None, "cost": None, "weight": 5}
    assert [round(each["properties"]["cost"]) for each in lines] == [13]


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler is not installed")
def test_the_pdf_has_the_findings_as_text(plan):
    plan("--sweep", 1, 4, "--baseline", "Dale", "--alternatives", 3, "--report", "plan.pdf")
    text = subprocess.run(["pdftotext", "plan.pdf", "-"], capture_output=True, text=True, check=True).stdout
    for words in (
        "<b>Ash</b>",
        "Birch & Co",
        "How many?",
        "Against today",
        "Runners-up",
        "great circles",
        "Proven optimal",
    ):
        assert words in text


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (["--baseline", "Elm"], "no site 'Elm'"),
        (["--sweep", 1, 9], "last k"),
        (["--report", "plan.docx"], ".html or .pdf"),
        (["--geojson", "towns.csv"], "already uses"),
        (["--report", "a.html", "--outlines", "towns.csv"], "not GeoJSON"),
    ],
)
def test_a_fault_is_named_before_any_work(plan, words, complaint, monkeypatch):
    monkeypatch.setattr("subviz.cli.plan.Planner", None)
    assert complaint in plan(*words, code=2)


@needs_shared
def test_brighton_has_its_published_mean(plan):
    file = (
        SHARED / "data/brighton/travel_seconds.csv",
        "--values",
        "cost",
        "--weights",
        SHARED / "data/brighton/demand.csv",
        "-k",
        3,
    )
    result = json.loads(plan("--sweep", 1, 6, "--alternatives", 99, "--json", file=file))
    assert (
        result["value"]
        == result["sweep"][2]["value"]
        == result["alternatives"][0]["value"]
        == pytest.approx(106219187.05)
    )
    assert len(result["alternatives"]) == 20
