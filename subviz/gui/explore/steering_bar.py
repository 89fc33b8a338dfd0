"""The banner of a steered run, which puts each of the solver's choices to the user."""

from PySide6.QtCore import Signal

from subviz.algorithms.core.steering import Answer, Offer
from subviz.explaining.narration import option_name
from subviz.explaining.numbers import priced, value_text
from subviz.explaining.results import personal, verdict
from subviz.gui.explore.banner import Banner
from subviz.gui.explore.player import Player
from subviz.gui.kit import theme
from subviz.gui.kit.widgets import button

_MOST_NODES = 300
_WORDS = {
    "site": ("Pick", "Which site is added next? Click one, in the picture or on the bars."),
    "node": ("Take", "Which node is taken next? Click an open one, in the tree or in the list."),
    "constraint": ("Add its constraint", "Which set gets the next constraint? Click one in the landscape."),
    "branch": ("Branch", "On which free site is this node split? Click one, on the bars or in the instance."),
}


class SteeringBar(Banner):
    closed = Signal()

    def __init__(self, player: Player) -> None:
        super().__init__(lines=2)
        self._player = player
        self._asked: Offer | None = None
        self.defer = button("Let it choose", lambda: player.answer(None), "This one choice is the algorithm's (→)")
        self.finish = button("Let it finish", lambda: player.answer(None, last=True), "All further choices are")
        self.close_button = button("Close", self.closed.emit, "The run stays in the list")
        for part in (self.defer, self.finish, self.close_button):
            self.buttons.addWidget(part)
        self.reply.given.connect(self.choose)
        self.hide()

    def choose(self, answer: Answer) -> None:
        if (offer := self._player.offer) and offer.allows(answer):
            self._player.answer(answer)
        elif offer:
            name = option_name(self._player.state, offer.kind, answer)
            why = {"node": "is not open, or cannot beat the best set", "constraint": "has its constraint already"}
            if offer.admits and not offer.admits(answer):
                why["constraint"] = self._player.timeline.instance.rules.objection(answer) or "is not allowed"
            elif self._player.timeline.instance.allowed.ruled:
                why |= dict.fromkeys(("site", "branch"), "is not free, or does not fit")
            lead = f"{name[0].upper()}{name[1:]} {why.get(offer.kind, 'is not free')}."
            self.say(_WORDS[offer.kind][1], lead, theme.current().danger)

    def refresh(self) -> None:
        player, offer, run = self._player, self._player.offer, self._player.timeline.run
        self.setVisible(player.timeline.settings.steered)
        if self.isHidden() or (offer is not None and offer is self._asked):
            return
        self._asked, waiting = offer, player.worker is not None and player.worker.control.offer is not None
        asking = player.worker is not None and player.worker.control.asking
        self.heading.setText(f"{'You steered' if run else 'You steer'} {player.timeline.algorithm.title}")
        for part in (self.defer, self.finish):
            part.setVisible(asking)
        self.close_button.setVisible(player.worker is None)
        if not (asking and player.worker and player.worker.control.offers):
            self.reply.hide()
        self.reply.submit.setEnabled(False)  # The list stays enabled, or the focus would wander off.
        self.defer.setEnabled(offer is not None)
        if offer:
            self._ask(offer)
        elif run and not player.at_end:
            self.say("You are looking back. Press End to see how you fared.")
        elif run:
            self.say(verdict(run), personal(run), theme.current().text)
        elif not asking:
            self.say(f"{player.timeline.algorithm.title} makes the remaining choices itself.")
        else:
            working = f"{player.timeline.algorithm.title} works until it comes to a choice, and then asks you."
            self.say(
                "The solver waits for your choice. Press End to come to it." if waiting and not player.live else working
            )

    def _ask(self, offer: Offer) -> None:
        state, (verb, question) = self._player.state, _WORDS[offer.kind]
        timeline = state.timeline
        if offer.kind == "node":
            bounds = {
                node: value_text(timeline.conversion, timeline.tree.first_bound[node])
                for node in offer.options[:_MOST_NODES]
            }
            names = {node: f"{option_name(state, 'node', (node,))}, bound {bound}" for node, bound in bounds.items()}
        else:
            names = {site: priced(timeline.instance, site) for site in sorted([*offer.required, *offer.options])}
        exactly = offer.kind != "constraint" or timeline.instance.allowed.exact
        size = len(offer.preferred) if exactly else timeline.instance.allowed.most
        self.reply.want_options(names, size, verb, offer.required, exactly=exactly)
        self.reply.options.setCurrentIndex(max(self.reply.options.findData(offer.preferred[0]), 0))
        self.say(
            f"{question} {timeline.algorithm.title} would choose {option_name(state, offer.kind, offer.preferred)}."
        )
        self.reply.take_focus()
