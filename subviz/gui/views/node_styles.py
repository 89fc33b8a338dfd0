"""How each status of a node looks, and what it is called."""

from subviz.algorithms.core.algorithm import Algorithm
from subviz.gui.kit import theme
from subviz.gui.kit.marks import Key
from subviz.runs.tree import Status


def node_keys(algorithm: Algorithm) -> dict[Status, Key]:
    colours = theme.current()
    h = f"h_{{{algorithm.heuristic}}}"
    relaxation = "its bound" if algorithm.plain else "BIP" if algorithm.uses_pool else "relaxation"
    return {
        Status.OPEN: Key("Open", colours.bound, "ring"),
        Status.CURRENT: Key("Current", colours.current, "diamond"),
        Status.BRANCHED: Key("Branched", colours.muted, "disc"),
        Status.LEAF: Key("Leaf", colours.muted, "frame"),
        Status.PRUNED_BY_INHERITED: Key("Pruned by inherited bound", colours.muted, "cross"),
        Status.PRUNED_BY_HEURISTIC: Key(f"Pruned by {h}", colours.cheap, "wedge", symbolic=True),
        Status.PRUNED_BY_RELAXATION: Key(f"Pruned by {relaxation}", colours.pool, "square"),
        Status.SEARCHED: Key("Searched in compiled code", colours.muted, "triangle"),
    }


def finder_key() -> Key:
    return Key("Found a best set", theme.current().best, "star")


def collapsed_key() -> Key:
    return Key("Closed subtree", theme.blend(theme.current().muted, 0.55), "triangle")
