"""The results of a study so far, and what each one counts for."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from subviz.runs.run import relative_gap
from subviz.study.design import Group, Study
from subviz.study.folder import Folder
from subviz.study.results import UNCHECKED, Result

_AGREEMENT = 1e-9
"""Values that differ by less than this share are one value, summed in two orders."""


class Findings:
    def __init__(self, study: Study, results: Iterable[Result], others: Sequence[Result] = ()) -> None:
        """`others` are the results of solvers outside subviz."""
        self.study, self.others, self.results = study, others, [*results, *others]
        entries = {name: study.settings(name).entry for name in study.algorithms}
        self.titles = {name: study.title(name) for name in entries} | {
            each.algorithm: each.algorithm for each in others
        }
        """Of each column, by its name."""
        exact = {each.algorithm for each in others if each.solved or cut_short(each)}
        self.exact = [name for name in self.titles if name in exact or (name in entries and entries[name].exact)]
        trees = {each.algorithm for each in others if each.nodes}
        self.trees = [name for name in self.titles if name in trees or (name in entries and entries[name].tree)]
        self.groups = list(dict.fromkeys(case.group for case in study.cases))
        self.on_case: defaultdict[int, list[Result]] = defaultdict(list)
        self._in_group: defaultdict[tuple[Group, str], list[Result]] = defaultdict(list)
        for result in self.results:
            self.on_case[result.case].append(result)
            self._in_group[study.cases[result.case].group, result.algorithm].append(result)

    @classmethod
    def read(cls, folder: Folder) -> "Findings":
        study = folder.study()
        return cls(study, folder.results(study), folder.others(study))

    @property
    def done(self) -> int:
        """Of the study's own runs."""
        return len(self.results) - len(self.others)

    def of(self, group: Group, algorithm: str) -> list[Result]:
        return self._in_group.get((group, algorithm), [])

    def seconds(self, result: Result) -> float:
        """As in the paper, a run that did not reach its end counts as the whole time limit."""
        return self.study.time_limit if cut_short(result) else result.seconds

    def shortfall(self, result: Result) -> float:
        """How much worse a value is than the best that any run found, as a share of that best."""
        found = [other for other in self.on_case[result.case] if not other.failed]
        if result.failed:
            return 1.0
        sign = 1 if self.study.cases[result.case].minimizing else -1
        best = min(found, key=lambda other: (other.unserved, sign * other.value))
        if result.unserved > best.unserved:
            return 1.0
        same = math.isclose(result.value, best.value, rel_tol=_AGREEMENT)
        return 0.0 if same else relative_gap(best.value, result.value)

    def disagreements(self) -> list[str]:
        """A sentence for each instance on which some run beat a proven optimum. That is a bug."""
        return [
            f"On {self.study.cases[case].name} (k={self.study.cases[case].k}), "
            + ", ".join(self._claim(result) for result in results if not result.failed)
            + "."
            for case, results in self.on_case.items()
            if any(result.solved and self.shortfall(result) for result in results)
        ]

    def warnings(self) -> list[str]:
        lines = [f"PROVEN OPTIMA DISAGREE, so a result is wrong. {each}" for each in self.disagreements()]
        if failed := [result for result in self.results if result.failed or (result.error and not result.solved)]:
            first = failed[0]
            lines.append(
                f"{len(failed):,} of the runs failed or were refuted, and count as unsolved. The first is "
                f"{self.titles[first.algorithm]} on {self.study.cases[first.case].name}: {first.error}"
            )
        for name, count in Counter(each.algorithm for each in self.results if each.error == UNCHECKED).items():
            lines.append(
                f"Of the proofs of {self.titles[name]}, {count:,} are only claimed: the referee ran out of time."
            )
        for name, count in Counter(each.algorithm for each in self.others).items():
            if count < (cases := len(self.study.cases)):
                lines.append(f"{name} has results on {count:,} of the {cases:,} instances, and its means are of those.")
        return lines

    def _claim(self, result: Result) -> str:
        return f"{self.titles[result.algorithm]} {'proved' if result.solved else 'found'} {result.value:.12g}"


def cut_short(result: Result) -> bool:
    """Whether the run's time and nodes are only lower bounds on what it needs."""
    return not result.solved and result.stop_reason != "completed"
