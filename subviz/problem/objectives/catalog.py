"""Every objective. Files, generators, the command line and the window know only these lists."""

from subviz.problem.data import Data
from subviz.problem.objectives.function.data import SetFunction
from subviz.problem.objectives.influence.data import Influence
from subviz.problem.objectives.information.data import Information
from subviz.problem.objectives.location.benefits import Benefits
from subviz.problem.objectives.location.costs import Costs
from subviz.problem.objectives.location.coverage import Coverage
from subviz.problem.objectives.location.points import Distances
from subviz.problem.objectives.variety.data import Variety

OBJECTIVES: tuple[type[Data], ...] = (
    Benefits,
    Costs,
    Distances,
    Coverage,
    Influence,
    Information,
    Variety,
    SetFunction,
)

_RECIPES = [recipe for objective in OBJECTIVES for recipe in objective.recipes]
RECIPES = {recipe.name: recipe for recipe in sorted(_RECIPES, key=lambda recipe: recipe.name not in ("loc", "cov"))}
"""The kinds that can be generated, the paper's two first."""
MEANINGS = {meaning.name: meaning for objective in OBJECTIVES for meaning in objective.meanings}
"""What the numbers of a table may be."""
