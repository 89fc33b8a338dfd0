"""From a proven set to a decision: how many sites, against today's, the runners-up, and who is served how well."""

from subviz.planning.planner import plan

__all__ = ["plan"]
