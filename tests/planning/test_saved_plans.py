"""A plan as a file."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import subviz
from subviz.planning.outcome import Row
from subviz.planning.report import as_text
from tests.files.test_json import JUNK
from tests.planning.test_command import plan  # noqa: F401

SAVED = Path(__file__).parents[1] / "formats" / "plan-v1-pinned.json"
ASKED = "--baseline Dale Cedar --sweep 1 3 --alternatives 2 --title Clinics --site-word pharmacy --weight-word people"


@pytest.mark.parametrize("aim", ["--within 20", "--radius 20 --within 500", "--fairest", "--farthest 200"])
def test_it_opens_without_the_files_or_a_search(plan, tmp_path, monkeypatch, aim):  # noqa: F811
    text = plan(*ASKED.split(), *aim.split(), "-o", "plan.json")
    (tmp_path / "towns.csv").unlink()
    with monkeypatch.context() as patch:
        patch.setattr("subviz.cli.plan.Planner", None)
        assert plan(file=["plan.json"]) == text and "Pharmacies: " in text and "people" in text
        result = json.loads(plan("--json", file=["plan.json"]))
    again = json.loads(plan("--again", "--json", file=["plan.json"]))
    effort = dict.fromkeys(("seconds", "nodes", "oracle_calls"))
    assert again | effort == result | effort


def test_new_questions_join_the_saved_ones(plan):  # noqa: F811
    plan(*ASKED.split(), "--radius", 20, "-o", "plan.json")
    result = json.loads(plan("--within", 20, "--target", 95, "--json", file=["plan.json"]))
    assert (result["k"], result["within"], result["baseline"]["selected"]) == (2, 0.95, ["Cedar", "Dale"])
    assert json.loads(plan("--radius", 500, "--json", file=["plan.json"]))["value"] == 100
    assert subviz.solve(subviz.load("plan.json")).value == 95
    assert "Leave out -k" in plan("--within", 20, "--target", 95, code=2)


def test_what_the_user_has_added_is_kept():
    saved = subviz.load_plan(SAVED)
    assert (saved.picked, saved.pinned.brief.target, len(saved.outlines)) == (Row("moves", 1), 90, 1)
    assert "with at most 1 move" in as_text(saved) and "Side by side" in as_text(saved)


@pytest.mark.parametrize(
    "change",
    [
        lambda stored: stored["instance"].update(k=2),
        lambda stored: stored["instance"]["weights"].__setitem__(0, 5),
        lambda stored: stored["questions"].update(fairest=True),
        lambda stored: stored["found"]["answer"].update(selected=["Harbour"]),
    ],
)
def test_a_proof_does_not_survive_an_edit(tmp_path, change):
    change(stored := json.loads(SAVED.read_bytes()))
    (tmp_path / "a.json").write_text(json.dumps(stored))
    with pytest.raises(subviz.InputError, match=r"a\.json: .*changed since"):
        subviz.load_plan(tmp_path / "a.json")


@given(data=st.data())
@settings(max_examples=100)
def test_any_damage_gives_a_plan_or_our_own_error(tmp_path, data):
    node = stored = json.loads(SAVED.read_bytes())
    while True:
        key = data.draw(st.sampled_from(list(node) if isinstance(node, dict) else range(len(node))))
        if not (isinstance(node[key], dict | list) and node[key] and data.draw(st.integers(0, 3))):
            break
        node = node[key]
    node[key] = data.draw(JUNK)
    (tmp_path / "a.json").write_text(json.dumps(stored))
    try:
        assert as_text(subviz.load_plan(tmp_path / "a.json"))
    except subviz.InputError as error:
        assert "a.json" in str(error)


def test_what_is_not_proven_stays_so(tmp_path):
    found = subviz.plan(subviz.generate("cov", 400, 25, seed=1, probability=0.04), time_limit=0.05)
    subviz.save(found, tmp_path / "a.json")
    assert subviz.load_plan(tmp_path / "a.json").result() == found.result() | {"status": "feasible"}
    with pytest.raises(subviz.InputError, match="never runs code"):
        subviz.save(
            replace(found, brief=subviz.plan(subviz.Instance.from_function(len, 3, 1)).brief), tmp_path / "b.json"
        )


def test_what_a_target_costs_is_no_budget_for_the_next_aim(plan):  # noqa: F811
    subviz.save(cheapest := subviz.load_plan(SAVED).pinned, "plan.json")
    assert "The next cheapest costs" in plan("--alternatives", 2, file=["plan.json"])
    assert len(json.loads(plan("--fairest", "--json", file=["plan.json"]))["selected"]) == len(cheapest.answer.chosen)
    result = json.loads(plan("--fairest", "-k", 4, "--json", file=["plan.json"]))
    assert len(result["selected"]) == 4 and result["spent"] > cheapest.result()["spent"]
