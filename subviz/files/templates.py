"""A new method's file, made from one of those that are written on the public `Search`."""

from importlib.resources import files

TEMPLATES = {
    "A bound, for our branch-and-bound": "bound",
    "A replacement for SUB-ICG": "draw",
    "A heuristic: stochastic greedy": "stochastic",
    "A heuristic: threshold greedy": "threshold",
    "A heuristic: sieve-streaming": "sieve",
    "Another solver: the compact MILP on HiGHS": "milp",
}
_HELP = """\
# A method for subviz. Once the window has this file, each save runs it again. From a terminal:
#     subviz solve INSTANCE -a THIS_FILE.py:FUNCTION
#
# Sites are the numbers 0 to search.n - 1, and f is always maximized.
#     search.k, search.kept, search.free   A set has k sites: all the kept ones, and the rest from the free ones.
#     search.allows(sites)                 Whether they are a whole set, also under a budget and groups.
#     search.fitting(sites)                The sites that can still be added to them.
#     search.value(sites)                  f of any sites.
#     search.gains(sites, candidates)      What each candidate alone would add, as an array.
#     search.offer(sites)                  Tries a set as the best one. See also search.best and search.best_value.
#     search.bound(z)                      Claims that no set beats z. A referee checks every claim.
#     search.say(text, line=None)          A step with your own sentence, at a numbered line of your docstring.
#     search.random                        A seeded NumPy generator.
# Further parameters, with defaults, are the method's options.

"""


def template(name: str) -> str:
    source = files("subviz.algorithms.methods").joinpath(f"{name}.py").read_text("utf-8")
    return _HELP + source.replace("from subviz.algorithms.own.search import", "from subviz import")
