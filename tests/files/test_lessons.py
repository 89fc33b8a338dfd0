from pathlib import Path

import pytest

import subviz
from subviz.files.lessons import read_lesson

RELEASED = Path(__file__).parents[1] / "formats" / "lessons-v1"
LESSON = """
title = "Mine"
[[run]]
instance = "by-hand"
algorithm = "greedy"
[[run.stop]]
on = "Picked"
text = "Site $site gains $gain."
expect = ["gain = 23"]
"""


def performed(tmp_path, text):
    (tmp_path / "mine.toml").write_text(text, encoding="utf-8")
    return read_lesson(tmp_path / "mine.toml").perform().moments


def test_a_stop_is_filled_with_the_runs_own_numbers(tmp_path):
    assert [moment.text for moment in performed(tmp_path, LESSON)] == ["Site A gains 23."]


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("gain = 23", "gain < 23", "is false here"),
        ("$gain", "$profit", "'profit' is not known"),
        ("Picked", "Pruned", "no further Pruned"),
        ("Picked", "Picnic", "no event 'Picnic'"),
        ("by-hand", "by-foot", "no example 'by-foot'"),
        ('"by-hand"', "3", "wrong type"),
        ("text =", "txt =", 'no "text"'),
        ("[[run]]", "[[run]", "not TOML"),
    ],
)
def test_a_faulty_lesson_says_what_is_wrong(tmp_path, old, new, complaint):
    with pytest.raises(subviz.InputError, match=f"mine.toml: .*{complaint}"):
        performed(tmp_path, LESSON.replace(old, new))


def test_a_stop_may_skip_events_stay_where_it_is_and_count_the_sets_that_are_left(tmp_path):
    more = 'skip = 1\n[[run.stop]]\non = "same"\nview = "landscape"\nbeside = "gains"\ntext = "$live of $sets"'
    first, second = performed(tmp_path, LESSON.replace('expect = ["gain = 23"]', more))
    assert first.state.cursor == second.state.cursor == 1
    assert (second.text, second.view, second.beside) == ("10 of 10", "landscape", "gains")


@pytest.mark.parametrize("path", sorted(RELEASED.glob("*.toml")), ids=lambda path: path.stem)
def test_released_lessons_still_play(path):
    assert len(read_lesson(path).perform().moments) == path.read_text("utf-8").count("[[run.stop]]")
