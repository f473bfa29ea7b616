"""Communities in a weighted network, by the Louvain method."""

from collections.abc import Iterable, Iterator, Sequence

from kb.common.garbage_collection import cycles_collected


def partitions(
    links: Sequence[tuple[str, str, float]], seeds: Iterable[int]
) -> Iterator[list[list[str]]]:
    """For each seed, the communities with their members in order."""
    import networkx as nx  # slow to import, and only a whole build needs it

    names = sorted({name for link in links for name in link[:2]})
    # Numbered nodes: the order of a set of strings, and so the result, varies between runs.
    number = {name: index for index, name in enumerate(names)}
    network: nx.Graph[int] = nx.Graph()
    network.add_weighted_edges_from(
        (number[one], number[other], weight) for one, other, weight in links
    )
    for seed in seeds:
        with cycles_collected():
            groups = nx.community.louvain_communities(network, seed=seed)
        yield [[names[node] for node in sorted(group)] for group in groups]
    network.clear()  # it is a cycle too, and by now too old to be collected


def by_size(groups: Iterable[list[str]]) -> list[list[str]]:
    """The largest first."""
    return sorted(groups, key=lambda group: (-len(group), group))
