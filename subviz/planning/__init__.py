"""From a proven set to a decision: the aim, how many sites, against today's, and who is served how well."""

from subviz.planning.plan_json import load_plan, save
from subviz.planning.planner import plan

__all__ = ["load_plan", "plan", "save"]
