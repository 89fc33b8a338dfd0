import numpy as np
import pandas as pd
import pytest

import subviz
from subviz import InputError, Instance, generate
from subviz.problem.generators import KINDS
from tests.oracle import benefit_matrix


@pytest.mark.parametrize(
    ("make", "complaint"),
    [
        (lambda: Instance.from_benefits([[1, 2], [3]], 1), "Row 2 of the benefits has the length 1"),
        (lambda: Instance.from_benefits([[1, 2], [3, -4]], 1), "client '2' at site '2' is -4"),
        (lambda: Instance.from_benefits([[1, np.nan]], 1), "site '2' is nan"),
        (lambda: Instance.from_benefits([[1, np.inf]], 1), "site '2' is inf"),
        (lambda: Instance.from_benefits(np.ma.masked_equal([[1, 2]], 2), 1), "site '2' is nan"),
        (lambda: Instance.from_benefits([["1", "2"]], 1), "real numbers"),
        (lambda: Instance.from_benefits([[1j]], 1), "real numbers"),
        (lambda: Instance.from_benefits([1, 2], 1), "not a list"),
        (lambda: Instance.from_benefits([], 1), "at least one site"),
        (lambda: Instance.from_benefits([[1, 2]], 0), "k is 0.*from 1 to 2"),
        (lambda: Instance.from_benefits([[1, 2]], 3), "k is 3"),
        (lambda: Instance.from_benefits([[1, 2]], 1.5), "k is 1.5"),
        (lambda: Instance.from_benefits([[1, 2]], 1, sites="aa"), "'a' is repeated"),
        (lambda: Instance.from_costs([[1, 2]], 1, weights=[-1]), "weight of client '1'"),
        (lambda: Instance.from_costs([[1, 2]], 1, weights={"x": 1}), "'1' has no weight"),
        (lambda: Instance.from_costs([[1, 2]], 1, radius=np.inf), "radius"),
        (lambda: Instance.from_covers([[0], [2]], 1, weights=[1, 1]), "Site '2' covers item 2"),
        (lambda: Instance.from_covers(np.eye(3, dtype=int), 1, weights=[1, 1, 5]), "matrix of 0 and 1"),
        (lambda: Instance.from_function(lambda chosen: 1e12 + len(chosen), 5, 2), "Subtract f"),
        (lambda: Instance.from_covers([[0.5]], 1, weights=[1]), "whole item numbers"),
        (lambda: Instance.from_covers([[True]], 1, weights=[1, 1]), "whole item numbers"),
        (lambda: generate("loc", 5, 2).what_if(keep=["9"]), "no site '9'"),
        (lambda: generate("loc", 5, 2).what_if(keep="1", exclude="1"), "both kept and excluded"),
        (lambda: generate("loc", 5, 2).what_if(keep=[1, 2, 3]), "raise k"),
        (lambda: generate("loc", 5, 4).what_if(exclude=[1, 2]), "Lower k"),
        (lambda: generate("cov", 5, 2, probability=2), "from 0 to 1"),
        (lambda: generate("loc", 90_000, 2), "more than the limit"),
        (lambda: subviz.solve(generate("loc", 5, 2), "simplex"), "Choose from greedy"),
        (lambda: subviz.solve(generate("loc", 5, 2), "icg", lam=10**9), "λ is"),
        (lambda: subviz.solve(generate("loc", 5, 2), time_limit=float("nan")), "time limit"),
    ],
)
def test_bad_input_names_the_place(make, complaint):
    with pytest.raises(InputError, match=complaint):
        make()


def test_a_data_frame_keeps_its_labels_and_weights_go_by_id():
    frame = pd.DataFrame({"North": [1, 9], "South": [8, 2]}, index=["007", "008"])
    run = subviz.solve(Instance.from_costs(frame, 1, weights=pd.Series({"008": 10, "007": 1})))
    assert (run.selected, run.value) == (("South",), 28)


def test_a_cost_equal_to_the_radius_is_covered():
    assert subviz.solve(Instance.from_costs([[5, 9], [6, 9]], 1, radius=5)).value == 1


def test_an_instance_does_not_change_with_the_callers_array():
    benefits = np.array([[1.0, 2.0]])
    instance = Instance.from_benefits(benefits, 1)
    benefits[0, 0] = 7
    assert subviz.solve(instance).value == 2


@pytest.mark.parametrize("kind", KINDS)
def test_generators_are_seeded(kind):
    first, again, other = (generate(kind, 20, 3, seed=seed).fingerprint for seed in (1, 1, 2))
    assert first == again != other
    assert kind == "info" or generate(kind, 20, 3, m=7).m == 7
    assert generate(kind, 20, 3).what_if(k=4).name == generate(kind, 20, 4).name


def test_the_papers_generators_have_the_papers_distributions():
    loc, cov = (benefit_matrix(generate(kind, 300, 5)) for kind in ("loc", "cov"))
    assert loc.shape == cov.shape == (301, 300)
    assert (loc.min(), loc.mean(), loc.max()) == pytest.approx((0, 0.5, 1), abs=0.01)
    assert (cov > 0).mean() == pytest.approx(0.07, abs=0.005)
