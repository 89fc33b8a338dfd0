"""The table of a comparison."""

from PySide6.QtCore import Qt

from subviz.explaining.numbers import duration, value_text
from subviz.gui.compare.contest import colours_of, names_of
from subviz.gui.kit.table import Cell, Column, Row, Table
from subviz.runs.state import State
from subviz.runs.timeline import Timeline

_COLUMNS = [
    Column("Run", "Double-click a run to open it in Explore. Click a heading to sort; the best is in bold."),
    Column("Value", "Of the best set.", 12, numeric=True),
    Column("Bound", "No set can beat this.", 12, numeric=True),
    Column("Status", "Whether the value is proven optimal, and if not, why the run ended.", 12),
    Column("Time", "Solver time.", 10, numeric=True),
    Column("Nodes", "As the paper's Table 2 counts them.", 11, numeric=True),
    Column("BIPs", "Reduced BIPs solved.", 7, numeric=True),
    Column("|Q⁺|", "Constraints in the pool.", 8, numeric=True),
    Column("Oracle calls", "Values and gains of f that were computed.", 14, numeric=True),
]
_VALUE, _BOUND, _STATUS = 1, 2, 3


class Standings(Table):
    def __init__(self) -> None:
        super().__init__(_COLUMNS)
        self.placeholder = "The runs' figures appear here."
        self.timelines: list[Timeline] = []
        self.order: list[Timeline] = []
        """The timelines as they are sorted."""
        header = self.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.sortIndicatorChanged.connect(self.redraw)

    def redraw(self) -> None:
        picked = self.picked_timeline()
        timelines, header = self.timelines, self.horizontalHeader()
        cells = [_cells(timeline, name) for timeline, name in zip(timelines, names_of(timelines), strict=True)]
        places = list(range(len(timelines)))
        if 0 <= (sorted_by := header.sortIndicatorSection()) < len(_COLUMNS):
            descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
            places.sort(key=lambda place: (cells[place][sorted_by][1], cells[place][sorted_by][0]), reverse=descending)
        self.order = [timelines[place] for place in places]
        best = _best(timelines, cells)

        def row_at(row: int) -> Row:
            place = places[row]
            (name, _), *figures = cells[place]
            rest = (Cell(text, bold=column in best[place]) for column, (text, _) in enumerate(figures, 1))
            return Cell(name, colours_of(timelines)[place]), *rest

        self.show_rows(len(places), row_at)
        self.mark_row(self.order.index(picked) if picked in self.order else None)

    def picked_timeline(self) -> Timeline | None:
        row = self.selected_row()
        return None if row is None else self.order[row]


def _cells(timeline: Timeline, name: str) -> list[tuple[str, float]]:
    """Each cell's text, and a rank in which less is better."""
    stamp, run, algorithm = State.at_end(timeline).stamp, timeline.run, timeline.algorithm
    status = (
        "running"
        if run is None
        else "claimed"
        if run.status == "optimal" and algorithm.foreign and not run.checked
        else run.status
        if run.status == "optimal" or run.stop_reason == "completed"
        else run.stop_reason.replace("_", " ")
    )
    counts = [
        (algorithm.tree, stamp.nodes),
        (algorithm.uses_pool, stamp.bip_solves),
        (algorithm.uses_pool, stamp.pool_size),
        (True, stamp.oracle_calls),
    ]
    return [
        (f"● {name}", 0),
        (value_text(timeline.conversion, stamp.value), -stamp.value),
        (value_text(timeline.conversion, stamp.bound), stamp.bound),
        (status, status != "optimal"),
        (duration(stamp.seconds), stamp.seconds),
        *((f"{count:,.0f}", count) if applies else ("–", float("inf")) for applies, count in counts),
    ]


def _best(timelines: list[Timeline], cells: list[list[tuple[str, float]]]) -> list[list[int]]:
    """The columns that each run wins. Effort counts only among those that gave a proof."""
    wins: list[list[int]] = [[] for _ in timelines]
    margin = max((timeline.margin for timeline in timelines if timeline.events), default=0.0)
    for column in range(_VALUE, len(_COLUMNS)):
        eligible = [
            place
            for place, row in enumerate(cells)
            if row[column][0] != "–" and (column < _STATUS or row[_STATUS][0] == "optimal")
        ]
        least = min((cells[place][column][1] for place in eligible), default=0.0)
        for place in eligible:
            if cells[place][column][1] <= least + margin * (column <= _BOUND):
                wins[place].append(column)
    return wins
