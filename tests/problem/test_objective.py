import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import subviz
from subviz.problem import kernel_objective
from subviz.problem.objectives.function.oracle import Callables, FunctionObjective
from tests.oracle import benefit_matrix, instances, value_of


@given(instance=instances(), seed=st.integers(0, 99))
def test_the_kernels_answer_as_the_definitions_do(instance, seed):
    matrix, (fast, _) = benefit_matrix(instance), instance.data.formulate()
    plain = FunctionObjective(Callables(lambda chosen: value_of(matrix, chosen)), instance.n, {})
    order = np.random.default_rng(seed).permutation(instance.n)
    size = seed % instance.k
    chosen, others, budget = tuple(order[:size].tolist()), np.sort(order[size:]), instance.k - size
    assert fast.gains(chosen, others) == pytest.approx(plain.gains(chosen, others))
    assert fast.cuts([chosen])[1] == pytest.approx(plain.cuts([chosen])[1])
    assert fast.child_bounds(chosen, others, budget, False) == pytest.approx(
        plain.child_bounds(chosen, others, budget, False)
    )
    completed, value = fast.complete(chosen, np.arange(instance.n), budget)
    assert len(set(completed)) == instance.k
    assert value == pytest.approx(value_of(matrix, completed))
    if chosen:
        after = [
            value_of(matrix, {*chosen, entering} - {leaving})
            for leaving, entering in (f.best_swap(chosen, np.array(chosen), others) for f in (fast, plain))
        ]
        assert after[0] == pytest.approx(after[1])


@pytest.mark.parametrize("passes", [1, 7, 10**6])
def test_h_dom_and_greedy_are_the_same_in_slices_of_any_size(monkeypatch, passes):
    instance = subviz.generate("loc", 15, 5, seed=3)
    monkeypatch.setattr(kernel_objective, "SLICE", passes * 16 * 16)
    matrix, (fast, _), sites = benefit_matrix(instance), instance.data.formulate(), np.arange(3, 15)
    plain = FunctionObjective(Callables(lambda chosen: value_of(matrix, chosen)), 15, {})
    assert fast.child_bounds((1,), sites, 4, True) == pytest.approx(plain.child_bounds((1,), sites, 4, True))
    assert fast.complete((1,), sites, 4)[0] == plain.complete((1,), sites, 4)[0]


@pytest.mark.parametrize(
    ("function", "complaint"),
    [
        (
            lambda chosen: len(chosen) ** 2,
            r"not submodular: adding \d to \{.*\} gains \d+, but adding it to the larger set \{.+\}",
        ),
        (lambda chosen: -len(chosen), r"decreases: adding \d to \{"),
        (lambda chosen: float("nan"), "finite number"),
        (lambda chosen: None, "finite number"),
    ],
)
def test_an_unfit_function_is_refused_with_the_sets_that_prove_it(function, complaint):
    with pytest.raises(subviz.InputError, match=complaint):
        subviz.Instance.from_function(function, 8, 3)


def test_a_function_of_ones_own_is_solved_but_not_saved(tmp_path):
    instance = subviz.Instance.from_function(lambda chosen: sum(site + 1 for site in chosen) ** 0.5, 9, 3)
    run = subviz.solve(instance)
    assert (run.status, run.selected, run.value) == ("optimal", ("7", "8", "9"), 24**0.5)
    with pytest.raises(subviz.InputError, match="never runs code"):
        subviz.save(instance, tmp_path / "instance.json")
    with pytest.raises(subviz.InputError, match="needs benefits"):
        subviz.solve(instance, "lagrangian")
