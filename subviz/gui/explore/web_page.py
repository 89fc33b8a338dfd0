"""Painting a run or a lesson for a web page. Each writer yields the share that is done, and returns the page."""

from collections.abc import Generator
from itertools import combinations, islice
from typing import Any

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QStackedWidget, QWidget

from subviz.explaining.highlights import key_moments
from subviz.explaining.landscape import landscape_of
from subviz.explaining.narration import sentence, subject_of
from subviz.files.web.replay_page import Panel, ReplayPage, marking
from subviz.gui.explore.board import Pictures
from subviz.gui.kit import theme
from subviz.gui.kit.export import Figure
from subviz.gui.kit.inline_svg import inline_svg
from subviz.gui.kit.page import Page
from subviz.gui.kit.table import Table
from subviz.gui.kit.text import typeset
from subviz.gui.views.base import NOTHING, Selection, StateView
from subviz.gui.views.curves import BoundsView
from subviz.gui.views.details import InspectorView
from subviz.gui.views.steps import listing_html
from subviz.gui.views.tables import ListView
from subviz.runs.state import State
from subviz.runs.timeline import Timeline
from subviz.teaching.course import Course, Moment
from subviz.teaching.questions import Question

Writer = Generator[float, None, bytes]
MOST_FRAMES = 500
_THINNED_FRAMES, _MOST_RETORTS = 200, 600
_QUARTER, _HALF, _WHOLE, _STACK = QSize(480, 280), QSize(480, 400), QSize(540, 300), QSize(340, 120)
"""Small, so that their text can be read on a phone. On a projector they are enlarged."""


def page_of_run(timeline: Timeline) -> Writer:
    whole, last = len(timeline) <= MOST_FRAMES, State.at_end(timeline)
    moments, total = key_moments(timeline, MOST_FRAMES if whole else _THINNED_FRAMES), int(last.stamp.steps)
    note = f"A long run: this page has {len(moments):,} key steps of its {total:,}." * (len(moments) < total)
    replay, pictures = ReplayPage(subject_of(last, with_step=False), note), Pictures(last, None, small=False)
    views: dict[str, QWidget] = {"Landscape": pictures.landscape, "Search": pictures.search}
    views |= {"Instance": pictures.instance, "Bounds": BoundsView(last)}
    if timeline.instance.data.computable:
        while (landscape := landscape_of(timeline)).behind:
            landscape.work(0.03)
            yield 0.0
    else:
        del views["Landscape"]
    cameras = [_Camera(title, view, _QUARTER) for title, view in views.items()]
    name = {"best-first": "Top of the list L", "depth-first": "Stack L", None: ""}[timeline.algorithm.tree]
    stacks = [_Camera(name, ListView(last), _STACK)] if name else []
    for done, moment in enumerate([-1, *moments]):
        state = State(timeline, moment)
        with theme.on_paper():
            aside = [Panel("Steps", [listing_html(state)]), *(camera.shoot(state) for camera in stacks)]
        replay.add(int(state.stamp.steps), typeset(sentence(state)), [camera.shoot(state) for camera in cameras], aside)
        yield done / len(moments)
    return replay.page()


def page_of_course(course: Course) -> Writer:
    replay, first = ReplayPage(course.title, unit="page"), course.moments[0].state
    pictures = Pictures(first, None, small=False)

    def panels(moment: Moment) -> list[Panel]:
        told = moment.state.timeline.retold()  # So that no picture gives the rest away.
        told.tell(moment.state.cursor)
        state, names = State.at_end(told), list(filter(None, (moment.view, moment.beside)))
        selected = Selection(row=state.pool_size - 1) if moment.select == "constraint" else NOTHING
        titles = {view: title for title, view in pictures.pages().items()}
        views = {titles[view]: view for view in map(pictures.named, names)}
        views |= {"The constraint": InspectorView(state)} if moment.select and not moment.beside else {}
        return [
            _Camera(title, view, _HALF if len(views) > 1 else _WHOLE).shoot(state, selected)
            for title, view in views.items()
        ]

    for number, moment in enumerate(course.moments, 1):
        more: dict[str, Any] = {}
        if question := moment.question:
            shown = list(map(replay.stored, panels(Moment(question.state, "", question.view))))
            more["question"] = marking(question) | {
                "text": typeset(question.text),
                "pictures": shown,
                "retorts": _retorts(question),
            }
        replay.add(
            number, typeset(f"{question.working} {moment.text}" if question else moment.text), panels(moment), **more
        )
        yield number / len(course.moments)
    return replay.page()


def _retorts(question: Question) -> dict[str, str]:
    """To each wrong answer, where they are few."""
    answers = list(islice(combinations(question.options, question.size), _MOST_RETORTS + 1))
    wrong = [answer for answer in answers if answer and not question.accepts(answer) and len(answers) <= _MOST_RETORTS]
    return {",".join(map(str, answer)): typeset(question.retort(answer)) + " " for answer in wrong}


class _Camera:
    """It paints a view again only if that would look different."""

    def __init__(self, title: str, view: QWidget, size: QSize) -> None:
        self._title, self._view, self._size = title, view, size
        self._last: tuple[object, Panel] | None = None
        view.resize(size)

    def shoot(self, state: State, selected: Selection = NOTHING) -> Panel:
        view = self._view
        assert isinstance(view, StateView)
        view.show_state(state, selected)
        shown = view.currentWidget() if isinstance(view, QStackedWidget) else view
        assert isinstance(shown, StateView)
        if self._last is None or self._last[0] != (shown, shown.likeness()):
            with theme.on_paper():
                if isinstance(shown, Table):
                    shown.redraw()
                pieces = [shown.content()] if isinstance(shown, Page) else inline_svg(Figure(view, "", self._size))
            self._last = (shown, shown.likeness()), Panel(getattr(view, "title", self._title), pieces)
        return self._last[1]
