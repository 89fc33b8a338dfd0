"""What a plan has found, as sentences and tables of plain text. The tab, the terminal and the report show these."""

from subviz.planning.findings.comparisons import BESIDE, TODAY, against_today, beside
from subviz.planning.findings.parts import Finding, Sheet
from subviz.planning.findings.ranking import runners_up
from subviz.planning.findings.served import SERVICE, service_of
from subviz.planning.findings.sizes import how_many, sizes_title
from subviz.planning.outcome import Plan

__all__ = [
    "BESIDE",
    "SERVICE",
    "TODAY",
    "Finding",
    "Sheet",
    "against_today",
    "beside",
    "findings",
    "how_many",
    "runners_up",
    "service_of",
    "sizes_title",
]


def findings(plan: Plan) -> list[Finding]:
    """Those that there is anything to say on."""
    service, sizes = service_of(plan, plan.brief.within), how_many(plan, wide=True)
    every = (beside(plan), against_today(plan), service, sizes, runners_up(plan, wide=True))
    return [finding for finding in every if finding.sentences]
