import json

import pytest

from subviz.cli import main
from tests.planning.test_command import TOWNS


@pytest.mark.parametrize("size", [(360, 740), (1280, 720)])
def test_a_report_stands_alone_and_keeps_names_as_text(visit, tmp_path, monkeypatch, qapp, size):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "towns.csv").write_text(TOWNS.replace("Cedar", "<img src=x>"))
    (tmp_path / "coast.json").write_text(json.dumps({"type": "LineString", "coordinates": [[0, 52], [1, 54]]}))
    asked = "-k 2 --weight-column people --sweep 1 4 --baseline Dale --alternatives 3 --within 20 --outlines coast.json"
    assert main(["plan", "towns.csv", *asked.split(), "--report", "plan.html"]) == 0
    page = visit(tmp_path / "plan.html", size=size, ready="h1")
    assert page.locator("h2").all_text_contents() == [
        "How many?",
        "Against today",
        "Runners-up",
        "Who is served how well",
        "How the data was read",
        "What was proven",
    ]
    assert page.text_content(".answer").startswith("<b>Ash</b> and <img src=x> serve")
    assert page.locator("img, .answer *").count() == 0 and page.locator("svg").count() == 4
    assert {"<b>Ash</b>", "<img src=x>"} <= set(page.locator("svg").first.locator("text").all_text_contents())
    assert page.evaluate("document.documentElement.scrollWidth") <= size[0]
