"""Communities that last from one run to the next, and a least size."""

import random
from collections import Counter
from itertools import pairwise

import modcsa
import networkx as nx
import pytest
from conftest import KARATE, ROOT, refused, run, run_json


def table(path):
    return {row.split("\t")[0]: int(row.split("\t")[1]) for row in path.read_text().splitlines()[1:]}


def write_cliques(path, *groups):
    graph = nx.compose_all([nx.complete_graph(group) for group in groups])
    graph.add_edges_from((one[0], other[0]) for one, other in pairwise(groups))
    nx.write_edgelist(graph, path, data=False)
    return graph


@pytest.mark.parametrize("cost", [0, 0.01])
def test_ids_last_and_new_ones_are_numbered_on(tmp_path, cost):
    old = dict.fromkeys("abcde", 7) | dict.fromkeys("fghij", 3) | dict.fromkeys("xyz", 40) | {"e": 3}
    (tmp_path / "old.tsv").write_text("node\tcommunity\n" + "".join(f"{a}\t{b}\n" for a, b in old.items()))
    graph = write_cliques(tmp_path / "g.txt", "abcde", "fghij", "klmn")
    options = ["--previous", tmp_path / "old.tsv", "--move-cost", cost, "-o", tmp_path / "old.tsv"]
    found = run_json(tmp_path / "g.txt", *options)
    expected = dict.fromkeys("abcde", 7) | dict.fromkeys("fghij", 3) | dict.fromkeys("klmn", 41)
    assert table(tmp_path / "old.tsv") == expected
    assert found["changes"] == {"added": 4, "removed": 3, "moved": 1, "born": 1, "ended": 1}
    assert found["modularity"] == pytest.approx(
        nx.community.modularity(graph, nx.utils.groups(expected).values())
    )
    result = modcsa.find_communities(graph, previous=old, move_cost=cost)
    assert (result.membership, result.changes) == (expected, modcsa.Changes(4, 3, 1, 1, 1))
    assert result.communities == [set("fghij"), set("abcde"), set("klmn")]


@pytest.mark.parametrize("kind", ["tsv", "csv", "json", "labels", "clu", "graphml"])
def test_an_unchanged_graph_keeps_every_id(hard_graph, tmp_path, kind):
    run(hard_graph, "--colonies", 8, "-o", tmp_path / f"old.{kind}")
    run(hard_graph, "--seed", 2, "--previous", tmp_path / f"old.{kind}", "-o", tmp_path / f"new.{kind}")
    assert (tmp_path / f"new.{kind}").read_bytes() == (tmp_path / f"old.{kind}").read_bytes()


def test_a_high_cost_holds_every_node_and_a_low_one_yields():
    graph = nx.karate_club_graph()
    draws = random.Random(1)
    old = {node: draws.randrange(3) for node in graph}
    assert modcsa.find_communities(graph, previous=old, move_cost=100).membership == old
    fresh = modcsa.find_communities(graph).modularity
    assert modcsa.find_communities(graph, previous=old, move_cost=1e-4).modularity == pytest.approx(fresh)
    with pytest.warns(modcsa.Notice, match="not whole numbers"):
        modcsa.find_communities(graph, previous=dict(graph.nodes(data="club")))


def test_the_clusters_of_a_hierarchy_keep_their_numbers(tmp_path):
    graph = nx.Graph(nx.les_miserables_graph().edges)
    nx.write_edgelist(graph, tmp_path / "old.txt", data=False)
    run("hierarchy", tmp_path / "old.txt", "--split-above", 8, "-o", tmp_path / "old.tsv")
    before = modcsa.hierarchy(tmp_path / "old.txt", 8)
    newcomers = "".join(f"new{one} new{other}\n" for one, other in nx.complete_graph(7).edges)
    lines = (tmp_path / "old.txt").read_text().splitlines(keepends=True)
    (tmp_path / "new.txt").write_text(newcomers + "".join(reversed(lines)))
    options = ["--split-above", 8, "--previous", tmp_path / "old.tsv", "--move-cost", 0.1]
    lines = run("hierarchy", tmp_path / "new.txt", *options).stdout.splitlines()
    rows = {line.rpartition("\t")[0] for line in lines}  # Without the status.
    old_rows = set((tmp_path / "old.tsv").read_text().splitlines())
    assert old_rows < rows
    assert {row.split("\t")[1] for row in rows - old_rows} == {str(len(before.clusters))}
    after = modcsa.hierarchy(tmp_path / "new.txt", 8, previous=before, move_cost=0.1)
    assert before.membership.items() < after.membership.items()
    assert after.changes == modcsa.Changes(7, 0, 0, 1, 0)


def test_a_small_component_stays_one_community():
    graph = nx.disjoint_union_all([nx.karate_club_graph(), nx.path_graph(4), nx.empty_graph(1)])
    with pytest.warns(modcsa.Notice, match="2 components"):
        result = modcsa.find_communities(graph, min_size=10)
    assert result.communities[-2:] == [{34, 35, 36, 37}, {38}]
    assert min(map(len, result.communities[:-2])) >= 10
    assert not modcsa.evaluate(graph, result, min_size=10).violations
    assert "--min-size is 20" in modcsa.evaluate(graph, result, min_size=20).violations[0]


@pytest.mark.parametrize(
    ("name", "least", "peer"),
    [
        ("football", 16, 0.584424),
        ("netscience_main", 30, 0.824277),
        ("pgp", 100, 0.877999),
        ("email", 100, 0),
    ],
)
def test_a_least_size_reaches_what_leidenalg_does(data, name, least, peer):
    found = run_json(data / "graphs" / f"{name}.mtx", "--min-size", least, "--colonies", 2)
    assert min(Counter(found["membership"]).values()) >= least
    assert found["modularity"] >= peer - 5e-7


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--min-size 35", "34 nodes"),
        ("--min-size 9 --max-size 8", "more than --max-size 8"),
        ("--min-size 12 --max-size 13", "at least 3 communities under --max-size 13, and at most 2"),
        ("--min-size 12 --communities 3", "need 36 nodes"),
        ("--min-size 3 --method spectral", "does not take"),
        ("--move-cost 1", "--previous"),
    ],
)
def test_an_impossible_wish_is_refused(arguments, cause):
    assert cause in refused(KARATE, *arguments.split(), status=2)


@pytest.mark.parametrize("seed", range(60, 66))
def test_no_move_gains_under_the_ids_that_are_given(seed):
    edges, previous = (ROOT / "tests" / "files" / f"two-hubs{part}.tsv" for part in ("", "-previous"))
    found = run_json(
        edges, "--min-size", 12, "--previous", previous, "--move-cost", 10, "--preset", "fast", "--seed", seed
    )
    graph = nx.parse_edgelist(edges.read_text().splitlines()[1:], data=[("weight", float)])
    ids, old = dict(zip(found["nodes"], found["membership"], strict=True)), table(previous)

    def value(labels):
        moved = [labels[node] != old[node] for node in labels if node in old]
        return nx.community.modularity(graph, nx.utils.groups(labels).values()) - 10 * sum(moved) / len(moved)

    moves = [ids | {node: label} for node in ids for label in set(ids.values())]
    assert (
        max(value(labels) for labels in moves if min(Counter(labels.values()).values()) >= 12)
        <= value(ids) + 1e-9
    )
