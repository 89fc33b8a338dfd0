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
        "Against today",
        "Who is served how well",
        "How many?",
        "Runners-up",
        "What is proven",
        "The data",
    ]
    assert page.text_content(".answer").startswith("Open <b>Ash</b> and <img src=x>, and close Dale")
    assert page.locator("img, .answer *").count() == 0 and page.locator("svg:visible").count() == 5
    assert {"<b>Ash</b>", "<img src=x>"} <= set(page.locator("svg:visible").first.locator("text").all_text_contents())
    assert not any(
        page.evaluate("[...document.querySelectorAll('html, .sheet')].map(e => e.scrollWidth - e.clientWidth)")
    )
    scales = page.evaluate("[...document.querySelectorAll('svg')].map(e => e.clientWidth / e.viewBox.baseVal.width)")
    assert min(filter(None, scales)) > 0.9  # Their type can be read.
