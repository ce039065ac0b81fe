"""Partitions that other programs, or earlier versions of the graph, gave."""

import random

import igraph
import modcsa
import networkx as nx
import pytest
from conftest import KARATE, refused, run, run_json

CLUB = nx.karate_club_graph()
SIDES = {str(node + 1): int(club == "Officer") for node, club in CLUB.nodes(data="club")}


def write(path, labels):
    path.write_text("node,community\n" + "".join(f"{node},{label}\n" for node, label in labels.items()))
    return path


def modularity(labels):
    groups = nx.utils.groups({int(node) - 1: label for node, label in labels.items()})
    return nx.community.modularity(CLUB, groups.values(), weight=None)


def test_init_and_compare_count_the_nodes_that_differ(tmp_path):
    earlier = write(tmp_path / "earlier.csv", {**dict(list(SIDES.items())[3:]), "gone": 0, "left": 1})
    done = run(KARATE, "--init", earlier)
    assert "3 " in done.stderr.split("notice:")[1] and "2 " in done.stderr.split("notice:")[1]
    found = run_json("compare", earlier, write(tmp_path / "now.csv", SIDES))
    assert (found["nodes"], found["vi"]) == (31, 0)


def test_under_half_in_common_is_the_wrong_file(tmp_path):
    few = write(tmp_path / "few.csv", dict(list(SIDES.items())[:16]))
    assert "another graph" in refused(KARATE, "--init", few)
    assert "another graph" in refused("compare", few, write(tmp_path / "now.csv", SIDES))


def test_a_table_of_several_partitions_needs_a_column(tmp_path):
    table = tmp_path / "sweep.tsv"
    run("sweep", KARATE, "-o", table)
    names, *rows = (line.split("\t") for line in table.read_text().splitlines())
    for arguments in (["evaluate", KARATE, table], ["compare", table, table], [KARATE, "--init", table]):
        assert "--column" in refused(*arguments)
    chosen = run_json("evaluate", KARATE, table, "--column", names[4])
    assert chosen["modularity"] == pytest.approx(modularity({row[0]: row[4] for row in rows}))
    assert run_json("compare", table, table, "--column", names[4], "--column", names[9])["vi"] > 0


@pytest.mark.parametrize("mark", ["NaN", "n/a", "-1", "NA", ""])
def test_a_mark_of_no_label_is_no_community(mark, tmp_path):
    path = write(tmp_path / "p.csv", SIDES | {"1": mark, "34": mark})
    assert "label" in run("evaluate", KARATE, path).stderr
    assert run_json("evaluate", KARATE, path)["modularity"] == pytest.approx(
        modularity(SIDES | {"1": 2, "34": 3})
    )


@pytest.mark.parametrize("extension", ["tsv", "csv", "json"])
def test_names_with_control_characters_come_back(extension, tmp_path):
    graph, partition = tmp_path / "g.json", tmp_path / f"p.{extension}"
    graph.write_text(
        r'{"links": [{"source": "a\rb", "target": "c\u0000d"}, {"source": "a\nb", "target": "e"}]}'
    )
    run(graph, "-o", partition)
    assert run_json("evaluate", graph, partition)["modularity"] == 0.5


def write_edges(path, edges):
    path.write_text("".join(f"{one} {other}\n" for one, other in edges))
    return path


@pytest.mark.parametrize("first", [0, 1])
@pytest.mark.parametrize("top", ["", "*Vertices 34\n", "community\n"])
def test_bare_labels_may_go_by_the_nodes_numbers(first, top, tmp_path):
    graph = write_edges(tmp_path / "g.txt", [(one + first, other + first) for one, other in CLUB.edges])
    (tmp_path / "p").write_text(top + "".join(f"{side + 1}\n" for side in SIDES.values()))
    assert run_json("evaluate", graph, tmp_path / "p")["modularity"] == pytest.approx(modularity(SIDES))
    run(graph, "-o", tmp_path / "ours.tsv")
    named = write(tmp_path / "named.csv", {int(node) - 1 + first: side for node, side in SIDES.items()})
    assert run_json("compare", tmp_path / "ours.tsv", tmp_path / "p") == run_json(
        "compare", tmp_path / "ours.tsv", named
    )


def test_bare_labels_may_count_numbers_that_no_edge_has(tmp_path):
    graph = write_edges(tmp_path / "g.txt", [(2 * one, 2 * other) for one, other in CLUB.edges])
    (tmp_path / "p").write_text("".join(f"{side}\n9\n" for side in SIDES.values())[:-2])
    assert run_json("evaluate", graph, tmp_path / "p")["modularity"] == pytest.approx(modularity(SIDES))


@pytest.mark.parametrize("seed", range(12))
def test_our_own_bare_labels_open_until_the_rows_are_reordered(seed, tmp_path):
    draws = random.Random(seed)
    edges = list((CLUB if seed < 2 else nx.planted_partition_graph(seed, 20, 0.4, 0.02, seed)).edges)
    named = [(f"n{one}", f"n{other}") for one, other in edges]
    graph, labels = write_edges(tmp_path / "g.txt", named), tmp_path / "p.labels"
    found = run_json(graph, "--resolution", draws.choice([0.5, 1, 2]), "--preset", "fast", "-o", labels)
    assert (
        run_json("evaluate", graph, labels, "--resolution", found["resolution"])["modularity"]
        == found["modularity"]
    )
    draws.shuffle(named)
    write_edges(graph, named[::-1])
    assert "--label-order rows" in refused(graph, "--previous", labels)
    run(graph, "--previous", labels, "--label-order", "rows", "--preset", "fast")
    with pytest.raises(modcsa.Error, match='label_order="rows"'):
        modcsa.evaluate(graph, labels)
    assert modcsa.evaluate(graph, labels, label_order="rows").modularity < found["modularity"]


@pytest.mark.parametrize("nodes", range(3, 16))
def test_our_own_bare_labels_open_on_tiny_graphs(nodes, tmp_path):
    for graph in (nx.path_graph(nodes), nx.cycle_graph(nodes), nx.gnm_random_graph(nodes, 2 * nodes, nodes)):
        path = write_edges(tmp_path / "g.txt", [(f"n{one}", f"n{other}") for one, other in graph.edges])
        found = run_json(path, "--preset", "fast", "-o", tmp_path / "p.clu")
        assert run_json("evaluate", path, tmp_path / "p.clu")["modularity"] == found["modularity"]


def test_a_clustering_of_igraph_goes_by_its_names():
    ours = modcsa.find_communities(nx.relabel_nodes(CLUB, lambda node: 7 * node % 34))
    graph = igraph.Graph.TupleList((7 * one % 34, 7 * other % 34) for one, other in CLUB.edges)
    theirs = igraph.VertexClustering(graph, [ours.membership[name] for name in graph.vs["name"]])
    for other in (theirs, ours.labels, [ours.membership[node] for node in range(34)], ours.to_frame()):
        assert modcsa.compare(ours, other).ari == modcsa.compare(other, ours).ari == 1


@pytest.mark.parametrize("argument", ["fixed", "init"])
def test_minus_one_is_no_label_in_python(argument):
    with pytest.warns(modcsa.Notice, match="-1 is no label"):
        found = modcsa.find_communities(CLUB, weight=None, max_size=12, **{argument: [0, *[-1] * 32, 1]})
    assert found.modularity == pytest.approx(0.4197896)


def test_a_results_frame_is_a_previous_partition():
    frame = modcsa.find_communities(CLUB, roles=True).to_frame()
    frame["community"] += 10
    assert list(modcsa.find_communities(CLUB, previous=frame).labels) == list(frame["community"])
    levels = modcsa.hierarchy(CLUB, 8).to_frame()
    levels["cluster"] += 10
    assert list(modcsa.hierarchy(CLUB, 8, previous=levels).to_frame()["cluster"]) == list(levels["cluster"])
