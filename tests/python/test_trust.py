"""Significance, roles, conductance, and the attributes of GraphML."""

import csv
import itertools
import statistics

import modcsa
import networkx as nx
import numpy as np
import pytest
from conftest import KARATE, run, run_json


def test_planted_structure_is_significant_on_any_threads(tmp_path):
    graph = nx.planted_partition_graph(4, 20, 0.5, 0.02, seed=1)
    found = modcsa.find_communities(graph, significance=19, threads=1).significance
    assert (found.samples, found.p) == (19, 0.05)
    assert found.z == pytest.approx(
        (found.observed - statistics.mean(found.values)) / statistics.stdev(found.values)
    )
    assert found.z > 10
    assert modcsa.find_communities(graph, significance=19, threads=3).significance == found
    assert list(run_json(KARATE, "--significance", 3)["significance"]) == [
        "samples",
        "observed",
        "mean",
        "deviation",
        "z",
        "p",
    ]


def test_random_graphs_are_seldom_significant():
    graphs = [nx.gnm_random_graph(40, 100, seed=seed) for seed in range(60)]
    values = [
        modcsa.find_communities(graph, preset="fast", significance=19).significance.p for graph in graphs
    ]
    assert sum(p <= 0.05 for p in values) <= 8
    assert 0.4 < statistics.mean(values) < 0.65


def test_a_time_limit_gives_the_samples_that_are_done():
    found = run_json(KARATE, "--significance", 10**6, "--time-limit", 1)
    assert 0 < found["significance"]["samples"] < 10**6
    assert found["stopped"] == "time-limit"


def expect_roles(matrix, labels, roles):
    """The matrix has the weight from each row to each column."""
    to_community = matrix @ (labels[:, None] == np.unique(labels))
    own = np.array([matrix[node, labels == label].sum() for node, label in enumerate(labels)])
    for node, label in enumerate(labels):
        mates, total = own[labels == label], matrix[node].sum()
        z = (own[node] - mates.mean()) / mates.std() if mates.std() > 1e-12 else 0
        assert list(roles["within_z"].values())[node] == pytest.approx(z, abs=1e-9)
        participation = 1 - ((to_community[node] / total) ** 2).sum() if total else 0
        assert list(roles["participation"].values())[node] == pytest.approx(participation, abs=1e-12)


@pytest.mark.parametrize("directed", [False, True])
def test_roles_and_conductance_follow_their_definitions(directed):
    graph = nx.gnm_random_graph(40, 70, seed=3, directed=directed)
    for index, (_, _, data) in enumerate(graph.edges(data=True)):
        data["weight"] = 0.1 + index % 7 / 3
    result = modcsa.find_communities(graph, preset="fast", roles=True)
    matrix = nx.to_numpy_array(graph)
    expect_roles(matrix, result.labels, result.roles)
    scored = modcsa.evaluate(graph, result, roles=True)
    assert scored.roles == result.roles
    both_ways = nx.from_numpy_array(matrix + matrix.T)
    expected = [
        nx.conductance(both_ways, nodes, weight="weight") if len(nodes) > 1 else 0
        for nodes in result.communities
    ]
    assert scored.conductance == pytest.approx(expected)


def test_the_roles_of_copies():
    layers = [nx.gnm_random_graph(16, 40, seed=seed) for seed in range(3)]
    result = modcsa.find_communities(layers, coupling=0.2, preset="fast", roles=True)
    copies = nx.union_all(
        nx.relabel_nodes(layer, lambda node, at=at: (node, at)) for at, layer in enumerate(layers)
    )
    expect_roles(nx.to_numpy_array(copies, list(result.membership)), result.labels, result.roles)
    for (node, _), value in result.roles["flexibility"].items():
        labels = [label for (name, _), label in result.membership.items() if name == node]
        assert value == pytest.approx(statistics.mean(a != b for a, b in itertools.combinations(labels, 2)))
    assert max(result.roles["flexibility"].values()) > 0


def test_the_command_line_writes_the_roles(tmp_path):
    run(KARATE, "--roles", "-o", tmp_path / "p.csv")
    rows = list(csv.DictReader((tmp_path / "p.csv").read_text().splitlines()))
    assert list(rows[0]) == ["node", "community", "within_z", "participation"]
    scored = run_json("evaluate", KARATE, tmp_path / "p.csv", "--roles")
    assert scored["within_z"] == [float(row["within_z"]) for row in rows]
    assert len(scored["conductance"]) == 4
    assert "node\twithin_z\tparticipation" in run("evaluate", KARATE, tmp_path / "p.csv", "--roles").stdout


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gexf, nx.write_gml])
def test_graphml_keeps_the_attributes(tmp_path, write):
    graph = nx.relabel_nodes(nx.karate_club_graph(), "member {}".format)
    graph.graph.clear()
    for index, (_, data) in enumerate(graph.nodes(data=True)):
        data |= {"age": index, "score": index / 4, "code": f"0{index}", "community": "<old> & gone"}
    for index, (_, _, data) in enumerate(list(graph.edges(data=True))[::2]):
        data["since"] = 1970 + index
    write(graph, tmp_path / "in")
    run(tmp_path / "in", "-o", tmp_path / "out.graphml")
    back = nx.read_graphml(tmp_path / "out.graphml")
    for node, data in graph.nodes(data=True):
        data["input_community"] = data.pop("community")
        assert data.items() <= back.nodes[node].items()
    for index, (one, other, data) in enumerate(graph.edges(data=True)):
        assert back.edges[one, other] == data | ({"id": str(index)} if write is nx.write_gexf else {})
    assert run_json("evaluate", tmp_path / "in", tmp_path / "out.graphml")["communities"] == 4


def test_graphml_keeps_the_columns_of_a_table(tmp_path):
    (tmp_path / "g.csv").write_text(
        "year,source,target,amount,note\n2001,3,1,2.5,x\n2002,1,2,1,\n2003,2,3,4,<y>\n"
    )
    run(tmp_path / "g.csv", "--weight", "amount", "-o", tmp_path / "out.graphml")
    back = nx.read_graphml(tmp_path / "out.graphml")
    assert back.edges["3", "2"] == {"weight": 4, "year": 2003, "amount": 4, "note": "<y>"}
    assert back.edges["1", "2"] == {"weight": 1, "year": 2002, "amount": 1}
