"""The report, as a reader gets it."""

import re
import shutil
import subprocess

import numpy as np
import pytest

import subviz
from subviz.gui.plan.maps import PlanMap
from subviz.gui.plan.printing import paint_report
from subviz.gui.views.map_layers import SiteColours
from tests.gui.driver import example
from tests.planning.test_saved_plans import SAVED

needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler is not installed")


def pages(plan):
    text = subprocess.run(
        ["pdftotext", "-layout", "-", "-"], input=paint_report(plan, ".pdf"), capture_output=True
    ).stdout
    return [
        [line.strip() for line in page.replace("\xa0", " ").splitlines() if line.strip()]
        for page in text.decode().split("\f")[:-1]
    ]


@needs_poppler
def test_the_first_page_stands_alone(qapp):
    plan = subviz.load_plan(SAVED)
    first, *rest = pages(plan)
    assert first[:2] == ["Clinics", f"{plan.made.day} {plan.made:%B %Y}"] and first[2].startswith("Open ")
    for words in (
        "of the residents within 10 min",
        "with at most 1 move",
        "Mean trip",
        "Farthest",
        "than today",
        "Cost of 3 clinics",
    ):
        assert words in " ".join(first)
    assert rest[0][0] == "Side by side" and "Greedy" not in str(rest)


@needs_poppler
@pytest.mark.repeats(3)
@pytest.mark.parametrize("count", [23, 37, 41, 44, 80, 150])
def test_no_row_or_heading_is_stranded(qapp, count):
    sheets = pages(subviz.plan(example("depots"), alternatives=count, sweep=(1, count // 8)))
    ranks = []
    for number, (*lines, foot) in enumerate(sheets, 1):
        assert foot.endswith(f"Page {number} of {len(sheets)}")
        assert lines[-1] not in ("Runners-up", "How many?", "Farthest", "What is proven", "The data")
        if heads := [place for place, line in enumerate(lines) if line.startswith("Rank ")]:
            own = [int(found[1]) for line in lines[heads[0] :] if (found := re.match(r"(\d+)  .*\d", line))]
            assert len(own) >= 3
            ranks += own
    assert ranks == list(range(1, count + 1))


def test_a_site_keeps_its_colour_and_its_name_stays_by_it(qtbot):
    instance, colours, seen = example("libraries"), SiteColours(), {}
    for chosen in ((0, 3, 9, 14, 20), (3, 5, 6, 14), (0, 1, 2, 6, 9, 15, 22)):
        qtbot.addWidget(picture := PlanMap(instance).show_set(instance, chosen, (3, 4), colours=colours))
        picture.resize(640, 520)
        picture.grab()
        view, keys, boxes = picture.map, picture.map.keys(), dict(picture.map.labels.placed)
        assert all(
            seen.setdefault(site, colour) == colour
            for site, colour in colours.of(instance.places.sites, chosen).items()
        )
        assert len({key.shape for key in keys}) == len(keys) and set(instance.site_labels(chosen)) <= set(boxes)
        x, y = np.array([view.position_of(site).toTuple() for site in range(instance.n)]).T
        for name, box in boxes.items():
            away = np.hypot(x - np.clip(x, box.left(), box.right()), y - np.clip(y, box.top(), box.bottom()))
            assert away[instance.sites.index(name)] <= away.min() + 1
