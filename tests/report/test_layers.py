import random
from itertools import combinations, pairwise

import pytest

from verify.report.layers import ancestors, components, lay_out, reduced


def random_graph(seed):
    rng = random.Random(seed)
    return {f"n{i}": [f"n{j}" for j in range(i) if rng.random() < 0.15] for i in range(18)}


@pytest.mark.parametrize("seed", range(8))
def test_every_edge_runs_rightwards_and_nothing_overlaps_a_node(seed):
    graph = random_graph(seed)
    assert sorted(node for part in components(graph) for node in part) == sorted(graph)
    for part in components(graph):
        layout = lay_out(part)
        ends = sorted((layout.nodes[source], layout.nodes[node]) for node in part for source in part[node])
        assert sorted((edge[0], edge[-1]) for edge in layout.edges) == ends
        assert all(b[0] == a[0] + 1 for edge in layout.edges for a, b in pairwise(edge))
        assert all(a[0] != b[0] or abs(a[1] - b[1]) > 0.999 for a, b in combinations(layout.nodes.values(), 2))
        bends = [point for edge in layout.edges for point in edge[1:-1]]
        assert all(a[0] != b[0] or abs(a[1] - b[1]) > 0.5 for a in layout.nodes.values() for b in bends)


@pytest.mark.parametrize("seed", range(8))
def test_reduction_keeps_what_rests_on_what(seed):
    graph = random_graph(seed)
    assert ancestors(reduced(graph)) == ancestors(graph)


def test_an_implied_edge_is_dropped():
    assert reduced({"a": [], "b": ["a"], "c": ["a", "b"]}) == {"a": [], "b": ["a"], "c": ["b"]}


def test_a_crossing_that_can_be_avoided_is():
    nodes = lay_out({"a": [], "b": [], "c": ["b"], "d": ["a"], "e": ["c", "d"]}).nodes
    assert (nodes["a"][1] < nodes["b"][1]) == (nodes["d"][1] < nodes["c"][1])
