"""A replacement for SUB-ICG."""

from subviz.algorithms.own.search import Search


def exchanges(search: Search, count: int = 20) -> None:
    """ICG, which adds the constraints of random neighbours of each pick."""

    def draw(pick: tuple[int, ...]) -> list[list[int]]:
        # Sets like the pick are what the next BIP would overrate.
        leaving = [site for site in pick if site not in search.kept]
        entering = [site for site in search.free if site not in pick]
        pairs = [
            (search.random.choice(leaving), search.random.choice(entering))
            for _ in range(count * bool(leaving and entering))
        ]
        neighbours = [[new if site == old else site for site in pick] for old, new in pairs]
        return [sites for sites in neighbours if search.allows(sites)]

    search.generate_constraints(draw)
