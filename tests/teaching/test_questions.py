"""Questions are held against plain arithmetic on the matrix."""

import re

import pytest

import subviz
from subviz.algorithms.core import events as ev
from subviz.files.lessons import bundled_lessons
from subviz.runs.state import State
from subviz.runs.timeline import Timeline
from subviz.teaching.practice import practice
from subviz.teaching.questions import question_on
from tests.oracle import feasible_sets, plain_f


def ceiling(f, pool, chosen):
    return min(f(row) + sum(f({*row, site}) - f(row) for site in chosen) for row in pool)


def named(text):
    return ["ABCDEF".index(name) for name in re.findall("[A-F]", re.search(r"\{.*?\}|∅", text)[0])]


@pytest.mark.repeats(4)
@pytest.mark.parametrize("seed", range(12))
def test_every_key_of_a_round_of_practice(seed):
    course, forms = practice(seed), []
    for moment in (moment for moment in course.moments if moment.question):
        question, event, before = moment.question, moment.state.event, moment.question.state
        f, sets = plain_f(before.timeline.instance), list(feasible_sets(6, 3))
        pool = [row.chosen for row in before.timeline.constraints[: before.pool_size]]
        forms.append(question.form)
        assert before.cursor == moment.state.cursor - 1
        if isinstance(event, ev.Picked):
            values = {(site,): f((*before.focus, site)) for site in range(6) if site not in before.focus}
            assert {reply for reply in values if question.accepts(reply)} == {
                s for s in values if values[s] == max(values.values())
            }
        elif isinstance(event, ev.Solved) and question.form == "sites":
            top = max(ceiling(f, pool, chosen) for chosen in sets)
            assert list(filter(question.accepts, sets)) == [
                chosen for chosen in sets if ceiling(f, pool, chosen) == top
            ]
        elif isinstance(event, ev.Solved):
            assert question.right == [ceiling(f, pool, named(question.text))]
        else:
            node = named(question.text)
            later = range(max(node, default=-1) + 1, 6)
            gains = sorted((f((*node, site)) - f(node) for site in later), reverse=True)
            bound = f(node) + sum(gains[: 3 - len(node)]) if len(later) > 3 - len(node) else f((*node, *later))
            bound = f(node) if len(node) == 3 else bound
            if question.form == "number":
                assert question.accepts(bound) and not question.accepts(bound + 0.5)
            else:
                assert question.right == [bound <= before.stamp.value]
    assert sorted(forms) == ["number"] * 3 + ["sites"] * 5 + ["yes or no"] * 2


def test_a_seed_gives_one_instance_everywhere():
    first, second = (practice(seed).moments[0].state.timeline.instance for seed in (7, 8))
    assert first.data.matrix[0].tolist() == [7, 3, 0, 2, 8, 2] and first.fingerprint != second.fingerprint


def test_ties_all_count_and_a_wrong_answer_is_shown_the_working():
    timeline = Timeline.of(
        subviz.solve(subviz.Instance.from_benefits([[4, 0, 1], [0, 4, 1]], 1, sites="ABC"), "greedy")
    )
    question = question_on("site", State(timeline, 0))
    assert [question.accepts((site,)) for site in range(3)] == [True, True, False]
    assert question.feedback((2,)).replace("\u00a0", " ") == (
        "Site C gains only 2. The gains are 4 for A, 4 for B, 2 for C. A and B tie for the largest."
    )
    with pytest.raises(subviz.InputError, match="answered by a Solved event"):
        question_on("pick", State(timeline, 0))


@pytest.mark.parametrize("lesson", bundled_lessons(), ids=lambda lesson: lesson.title)
def test_each_lesson_asks_and_its_printed_numbers_lead_to_an_accepted_answer(lesson):
    questions = [moment.question for moment in lesson.perform().moments if moment.question]
    assert questions
    for question in (question for question in questions if question.form == "number"):
        terms = re.findall(r"((?:[\d.]+ \+ )+[\d.]+) [=≈] ", question.working)[-1]
        assert question.accepts(sum(map(float, terms.split(" + "))))
        assert not question.accepts(1.02 * question.right[0])
