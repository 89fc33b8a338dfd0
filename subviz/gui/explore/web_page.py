"""Painting a run or a lesson for a web page. Each writer yields the share that is done, and returns the page."""

from collections.abc import Generator
from itertools import combinations, islice
from typing import Any

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QStackedWidget

from subviz.explaining.highlights import key_moments
from subviz.explaining.landscape import landscape_of
from subviz.explaining.narration import sentence, subject_of
from subviz.files.web.replay_page import Panel, ReplayPage, marking
from subviz.gui.kit import theme
from subviz.gui.kit.export import Figure
from subviz.gui.kit.inline_svg import inline_svg
from subviz.gui.kit.page import Page
from subviz.gui.kit.table import Table
from subviz.gui.kit.text import typeset
from subviz.gui.views.base import NOTHING, Selection, StateView
from subviz.gui.views.catalog import VIEWS
from subviz.gui.views.landscape import LandscapeView, share_scale
from subviz.gui.views.steps import listing_html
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
    replay, names = ReplayPage(subject_of(last, with_step=False), note), ["landscape", "search", "instance", "bounds"]
    if timeline.instance.data.computable:
        while (landscape := landscape_of(timeline)).behind:
            landscape.work(0.03)
            yield 0.0
    else:
        names.remove("landscape")
    cameras = [_Camera(name, last, _QUARTER) for name in names]
    stacks = [_Camera("list", last, _STACK)] if timeline.algorithm.tree else []
    for done, moment in enumerate([-1, *moments]):
        state = State(timeline, moment)
        with theme.on_paper():
            aside = [Panel("Steps", [listing_html(state)]), *(camera.shoot(state) for camera in stacks)]
        replay.add(int(state.stamp.steps), typeset(sentence(state)), [camera.shoot(state) for camera in cameras], aside)
        yield done / len(moments)
    return replay.page()


def page_of_course(course: Course) -> Writer:
    replay = ReplayPage(course.title, unit="page")

    def panels(moment: Moment) -> list[Panel]:
        told = moment.state.timeline.retold()  # So that no picture gives the rest away.
        told.tell(moment.state.cursor)
        states = [State.at_end(told), moment.other or State.at_end(told)]
        names = [moment.view, *filter(None, [moment.beside or "inspector" * bool(moment.select)])]
        cameras = [
            _Camera(name, state, _HALF if names[1:] else _WHOLE) for name, state in zip(names, states, strict=False)
        ]
        if moment.is_duel:
            share_scale([camera.view for camera in cameras if isinstance(camera.view, LandscapeView)])
            for camera, state in zip(cameras, states, strict=True):
                camera.title = state.timeline.settings.label
        return [camera.shoot(state, Selection.of(moment)) for camera, state in zip(cameras, states, strict=False)]

    for number, moment in enumerate(course.moments, 1):
        more: dict[str, Any] = {}
        if question := moment.question:
            shown = list(map(replay.stored, panels(Moment.asking(question))))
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

    def __init__(self, name: str, state: State, size: QSize) -> None:
        with theme.on_paper():
            self.title, self.view = VIEWS[name].title_for(state.timeline.algorithm), VIEWS[name].make(state)
        self._size = size
        self._last: tuple[object, Panel] | None = None
        self.view.as_widget.resize(size)

    def shoot(self, state: State, selected: Selection = NOTHING) -> Panel:
        self.view.show_state(state, selected)
        view = self.view.as_widget
        shown = view.currentWidget() if isinstance(view, QStackedWidget) else view
        assert isinstance(shown, StateView)
        if self._last is None or self._last[0] != (shown, shown.likeness()):
            with theme.on_paper():
                if isinstance(shown, Table):
                    shown.redraw()
                pieces = [shown.content()] if isinstance(shown, Page) else inline_svg(Figure(view, "", self._size))
            self._last = (shown, shown.likeness()), Panel(self.title, pieces)
        return self._last[1]
