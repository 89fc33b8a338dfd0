import json
import os
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import subviz
from subviz.explaining.narration import sentence
from subviz.files.folders import example_paths
from subviz.files.kept import KeptFiles
from subviz.problem.objectives.location.costs import Costs
from subviz.runs.state import State
from subviz.runs.timeline import Timeline
from tests.oracle import milp_optimum, optimum

FORMATS = Path(__file__).parents[1] / "formats"
LOC = {"format": "subviz-instance", "version": 1, "kind": "loc", "k": 2, "benefits": [[0.9, 0.1, 0.4], [0.2, 0.8, 0.5]]}
COV = {
    "format": "subviz-instance",
    "version": 1,
    "kind": "cov",
    "k": 2,
    "weights": [1, 1, 2],
    "covers": [[0, 1], [1, 2], []],
}
MAP = {"site_points": [[0, 0]] * 3, "client_points": [[0, 0]] * 2}


def written(tmp_path, content):
    path = tmp_path / "file.json"
    path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(("document", "value"), [(LOC, 1.7), (COV, 4)])
def test_the_least_instances_open(tmp_path, document, value, encoding):
    assert subviz.solve(subviz.load(written(tmp_path, json.dumps(document).encode(encoding)))).value == pytest.approx(
        value
    )


def test_everything_about_an_instance_survives_as_strict_json(tmp_path):
    costs = subviz.Instance.from_costs(
        [[1, np.inf, 2], [0.1, 3, 4]], 2, weights=[2, 3], sites=["007", '"k":', "Mühle"], clients="ab"
    )
    instance = costs.with_places([[0, 1], [2, 3], [4, 5]], [[6, 7], [8, 9]], geographic=True, radius=2).what_if(
        keep=["007"], exclude=["Mühle"]
    )
    subviz.save(instance, tmp_path / "a.json")
    json.loads((tmp_path / "a.json").read_bytes(), parse_constant=pytest.fail)
    again = subviz.load(tmp_path / "a.json")
    assert (again.fingerprint, again.sites, again.clients) == (instance.fingerprint, instance.sites, instance.clients)
    assert (again.places.clients.tolist(), again.places.geographic, again.places.radius) == ([[6, 7], [8, 9]], True, 2)


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (json.dumps(LOC).encode()[:-9], "line 1, column .*cut short"),
        (json.dumps(LOC).replace("0.9", "NaN").encode(), "NaN is not allowed"),
        (json.dumps(LOC).replace('"k": 2', '"k": 2, "k": 1').encode(), '"k" more than once'),
        (b'{"a": ' + b"[" * 10**6, "nested more than 32"),
        ({"type": "FeatureCollection"}, 'no "format"'),
        (LOC | {"version": 4}, "Upgrade subviz"),
        (LOC | MAP | {"edges": [[0, 3]]}, "pairs of site numbers"),
        (LOC | MAP | {"outlines": [[[0, "a"]]]}, "outline point"),
        (LOC | {"crs": "EPSG:27700"}, "A map needs"),
        (LOC | {"format": "subviz-study"}, "subviz-instance"),
        (LOC | {"weight": [1, 2]}, '"weight" means nothing'),
        (LOC | {"costs": [[1]]}, '"benefits" means nothing'),
        (LOC | {"k": True}, "k is True"),
        (LOC | {"keep": "12"}, '"keep" must be a list'),
        (LOC | {"benefits": [[1, None]]}, "site '2' is nan"),
        (LOC | {"radius": 3}, "coordinates"),
        (LOC | {"benefits": [[1, True]]}, "true or false"),
        (COV | {"distances": [[1], [], []]}, "a number for each item"),
        (COV | {"covers": [[-1]]}, "covers item -1"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_named_with_its_fault(tmp_path, content, complaint):
    with pytest.raises(subviz.InputError, match=f"file.json: .*{complaint}"):
        subviz.load(written(tmp_path, content))


@pytest.mark.parametrize(
    "change",
    [
        lambda run: run["result"].update(value=99.0),
        lambda run: run["result"].update(selected=["1", "2", "3", "4"]),
        lambda run: run["instance"]["benefits"].__setitem__(0, [9.0] * len(run["instance"]["benefits"][0])),
        lambda run: run["instance"].update(k=3),
        lambda run: run["events"].pop(3),
        lambda run: run["stamps"]["bound"].__setitem__(-1, 0.0),
    ],
)
def test_a_run_is_checked_against_its_instance(tmp_path, change):
    document = json.loads((FORMATS / "run-v1-bb-icg+.json").read_bytes())
    change(document)
    with pytest.raises(subviz.InputError, match=r"does not fit|damaged"):
        subviz.load_run(written(tmp_path, document))


JUNK = st.sampled_from([None, True, -1, 0, 3, 10**18, 1e300, "", "x", [], [[]], [0], [[0]], {}])


@given(data=st.data(), name=st.sampled_from(["run-v1-bb-icg+.json", "run-v1-astar-dom.json"]))
@settings(max_examples=300)
def test_any_damage_gives_a_run_that_plays_or_our_own_error(tmp_path, data, name):
    node = document = json.loads((FORMATS / name).read_bytes())
    while True:
        key = data.draw(
            st.sampled_from(
                [*node, *["events"] * 9 * (node is document)] if isinstance(node, dict) else range(len(node))
            )
        )
        if not (isinstance(node[key], dict | list) and node[key] and data.draw(st.integers(0, 5))):
            break
        node = node[key]
    node[key] = data.draw(JUNK)
    try:
        timeline = Timeline.of(subviz.load_run(written(tmp_path, document)))
    except subviz.InputError as error:
        assert "file.json" in str(error)
    else:
        assert all(sentence(State(timeline, cursor)) for cursor in range(len(timeline)))


@pytest.mark.parametrize("path", sorted(FORMATS.glob("*-v[0-9]-*.json")), ids=lambda path: path.stem)
def test_files_of_each_version_open_whole(path, tmp_path):
    stored = json.loads(path.read_bytes())
    opening = {"run": subviz.load_run, "plan": subviz.load_plan, "instance": subviz.load}[path.name.partition("-")[0]]
    subviz.save(opening(path), tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_bytes()) == stored


@pytest.mark.repeats(3)
@pytest.mark.parametrize("path", example_paths(), ids=lambda path: path.stem)
def test_each_example_states_its_optimum(path):
    instance = subviz.load(path)
    if isinstance(data := instance.data, Costs):
        savings = subviz.Instance.from_benefits(data.matrix.max() - data.matrix, instance.k, weights=data.weights)
        assert data.matrix.max() * data.weights.sum() - milp_optimum(savings) == pytest.approx(instance.optimum)
    elif not data.by_best_site:
        assert optimum(instance) == pytest.approx(instance.optimum)
    else:
        assert milp_optimum(instance) == pytest.approx(instance.optimum, rel=1e-7)


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    path = written(tmp_path, LOC)

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(subviz.InputError, match="no space left"):
        subviz.save(subviz.generate("cov", 5, 2), path)
    assert json.loads(path.read_bytes()) == LOC
    assert list(tmp_path.iterdir()) == [path]


def test_kept_runs_stay_within_their_size_and_the_newest_stay(tmp_path):
    kept, paths = KeptFiles(tmp_path, most_bytes=10_000), []
    for seed in range(8):
        paths.append(kept.new_path())
        kept.keep(subviz.solve(subviz.generate("loc", 8, 2, seed=seed), "greedy"), paths[-1])
    left = [entry.path for entry in kept.entries()]
    assert 1 < len(left) < 8
    assert left == sorted(paths, reverse=True)[: len(left)]
    assert sum(path.stat().st_size for path in left) <= 10_000


@pytest.mark.parametrize(("unit", "version"), [("", 1), ("min", 2)])
def test_only_a_unit_raises_the_version_and_it_is_the_same_problem(tmp_path, unit, version):
    plain = subviz.Instance.from_costs([[1, 2]], 1)
    timed = replace(plain, unit=unit)
    for what in (timed, subviz.solve(timed, "greedy")):
        subviz.save(what, path := tmp_path / "saved.json")
        assert json.loads(path.read_bytes())["version"] == version
        assert (subviz.load(path).unit, subviz.load(path).fingerprint) == (unit, plain.fingerprint)
