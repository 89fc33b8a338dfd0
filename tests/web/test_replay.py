"""The web page of a run or a lesson, in a real browser."""

import re
from dataclasses import replace

import pytest

import subviz
from subviz.algorithms.core import events as ev
from subviz.cli import main
from subviz.explaining.narration import sentence
from subviz.files.folders import example_path
from subviz.gui.explore import web_page
from subviz.runs.state import State
from subviz.runs.timeline import Timeline
from subviz.teaching.practice import practice

HOSTILE = ["<img src=x onerror=alert(1)>", "</script><b>", "a&amp;b</g>", "]]>\"'", "{x} url(#a)"]


@pytest.fixture
def write(tmp_path, qapp):
    def written(*source):
        if isinstance(source[0], subviz.Run):
            subviz.save(source[0], tmp_path / "run.json")
            source = [tmp_path / "run.json"]
        assert main(["replay", *map(str, source), "-o", str(tmp_path / "page.html")]) == 0
        return tmp_path / "page.html"

    return written


def plain(markup):
    return re.sub(r"[_^]\{(.*?)\}", r"\1", markup).replace("\u0304", "")


def test_every_step_has_its_sentence_its_line_and_its_pictures(write, visit):
    run = subviz.solve(subviz.load(example_path("by-hand")), "astar-mod")
    timeline, page = Timeline.of(run), visit(write(run))
    for moment in range(-1, len(timeline)):
        assert page.text_content("#sentence") == plain(sentence(State(timeline, moment)))
        assert page.locator("svg").count() == 5
        assert page.locator("a[name=current]").count() == (moment >= 0)
        page.keyboard.press("ArrowRight")
    assert "0 of 10 sets could still win" in page.text_content("#pictures")
    assert page.url.endswith(f"#step={len(timeline)}")
    page.keyboard.press("Home")
    page.select_option("#pace", label="Fastest")
    page.click("#play")
    page.wait_for_selector("#last:disabled")
    assert page.text_content("#play") == "Play"
    page.fill("#scrubber", "3")
    assert page.text_content("#link") == f"step 3 of {len(timeline)}"


@pytest.mark.repeats(2)
@pytest.mark.parametrize("size", [(360, 740), (1280, 720), (1920, 1080)])
def test_a_link_opens_its_step_and_the_page_fits(write, visit, size):
    page = visit(write(subviz.solve(subviz.load(example_path("greedy-trap")), "cg")), "#step=5", size)
    assert page.text_content("#link").startswith("step 5 of")
    across, down = page.evaluate("[document.documentElement.scrollWidth, document.documentElement.scrollHeight]")
    assert across <= size[0] and (down <= size[1] or size[0] < 800)
    button = page.locator("#forward").bounding_box()
    assert button["y"] + button["height"] <= size[1]
    assert page.locator("#pictures svg").first.bounding_box()["width"] > min(0.3 * size[0], 320)


def test_labels_stay_text(write, visit):
    instance = subviz.Instance.from_benefits(subviz.load(example_path("by-hand")).data.matrix, 2, sites=HOSTILE)
    page = visit(write(subviz.solve(replace(instance, name=HOSTILE[1]), "cg")))
    said = ""
    while page.is_enabled("#forward"):
        page.click("#forward")
        said += page.text_content("#sentence")
        assert page.locator("img, #sentence b, h1 *").count() == 0
    assert HOSTILE[0] in said and HOSTILE[1] in said and page.title() == f"CG on {HOSTILE[1]}"


@pytest.mark.slow
def test_a_long_run_keeps_its_key_steps_and_says_so(write, visit, monkeypatch):
    monkeypatch.setattr(web_page, "MOST_FRAMES", 20)
    monkeypatch.setattr(web_page, "_THINNED_FRAMES", 16)
    run = subviz.solve(subviz.load(example_path("dozen")), "astar-mod")
    path, last = write(run), Timeline.of(run).moments(ev.Improved)[-1]
    page = visit(path, f"#step={last + 1}")
    assert f"16 key steps of its {len(run.recording.events)}" in page.text_content("header")
    assert "new best set" in page.text_content("#sentence")


def test_questions_are_asked_and_marked(write, visit):
    page = visit(write("--practice", 7))
    for place, moment in enumerate(practice(7).moments[:-1]):
        question, wrong = moment.question, place == 0
        assert page.text_content("#sentence") == plain(question.text)
        assert page.locator("#pictures figure").count() == 1 + bool(question.beside)
        assert "could still win" not in page.text_content("main")
        key = (1,) if wrong else question.right[-1]
        if question.form == "yes or no":
            page.click(f"#question >> text={'Yes' if key else 'No'}")
        else:
            for site in key if question.form == "sites" else ():
                page.check(f"#question input[value='{site}']")
            if question.form == "number":
                page.fill("#question input", str(key))
            page.click("#question [type=submit]")
        verdict = "✗ Not quite. " if wrong else "✓ Right. "
        assert page.text_content("#sentence") == verdict + plain(f"{question.feedback(key)} {moment.text}")
        page.keyboard.press("ArrowRight")
    assert page.text_content("#link") == "page 11 of 11, 9 of 10 right"
    page.reload()
    page.wait_for_selector("body[data-ready]")
    page.keyboard.press("Home")
    page.click("#question >> text=Show me")
    assert page.text_content("#link") == "page 1 of 11, 1 skipped"


def test_a_lessons_text_stays_text(write, visit, tmp_path):
    stop = f"[[run.stop]]\non = 'Picked'\ntext = '{HOSTILE[0]} gains $gain'"
    (tmp_path / "a.toml").write_text(f"title = '<i>'\n[[run]]\ninstance = 'by-hand'\nalgorithm = 'greedy'\n{stop}")
    page = visit(write(tmp_path / "a.toml"))
    assert (page.text_content("h1"), page.text_content("#sentence")) == ("<i>", f"{HOSTILE[0]} gains 23")


@pytest.mark.slow
def test_a_notebook_shows_a_summary_and_embeds_the_replay(visit, tmp_path):
    run = subviz.solve(subviz.Instance.from_benefits([[1, 2], [3, 1]], 1, sites=HOSTILE[:2]), "greedy")
    cells = run._repr_html_() + subviz.replay(run, tmp_path / "own.html")._repr_html_()
    (tmp_path / "notebook.html").write_text(f"<meta charset=utf-8><link rel=icon href=data:,>{cells}", "utf-8")
    page = visit(tmp_path / "notebook.html", ready="iframe")
    assert HOSTILE[0] in page.text_content("table") and (tmp_path / "own.html").exists()
    frame = page.frame_locator("iframe")
    frame.locator("body[data-ready]").wait_for()
    frame.locator("#last").click()
    assert "proven optimal" in frame.locator("#sentence").text_content()
    assert frame.locator("#link").get_attribute("href") is None  # It would lead to the notebook.
