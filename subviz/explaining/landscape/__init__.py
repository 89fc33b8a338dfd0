"""Every set of k sites with its true value, and the ceiling that a run holds for it at each step."""

from subviz.explaining.landscape.ceilings import Ceilings
from subviz.explaining.landscape.landscape import Landscape, landscape_of

__all__ = ["Ceilings", "Landscape", "landscape_of"]
