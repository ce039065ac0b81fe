"""We read what NetworkX, igraph, SciPy and pandas write, and they read what we write."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from conftest import run_json

GRAPH = nx.les_miserables_graph()
NAMED = nx.relabel_nodes(GRAPH, {"Valjean": 'Jean "24601" Valjean, é & <Co>'})
OPTIMUM = 0.5666879833


def as_igraph():
    graph = igraph.Graph.from_networkx(GRAPH, vertex_attr_hashable="name")
    graph.vs["id"] = graph.vs["name"]
    return graph


WRITERS = {
    "networkx edgelist": lambda path: nx.write_edgelist(GRAPH, path),
    "networkx weighted edgelist": lambda path: nx.write_weighted_edgelist(GRAPH, path),
    "networkx gml": lambda path: nx.write_gml(NAMED, path),
    "networkx graphml": lambda path: nx.write_graphml(NAMED, path),
    "networkx gexf": lambda path: nx.write_gexf(NAMED, path),
    "networkx pajek": lambda path: nx.write_pajek(GRAPH, path),
    "igraph ncol": lambda path: as_igraph().write_ncol(path),
    "igraph gml": lambda path: igraph.Graph.from_networkx(GRAPH, vertex_attr_hashable="name").write_gml(path),
    "igraph graphml": lambda path: as_igraph().write_graphml(path),
    "igraph graphmlz": lambda path: as_igraph().write_graphmlz(path),
    "igraph pajek": lambda path: as_igraph().write_pajek(path),
    "igraph adjacency": lambda path: as_igraph().write_adjacency(path, attribute="weight"),
    "scipy sparse": lambda path: scipy.io.mmwrite(path, nx.to_scipy_sparse_array(GRAPH)),
    "scipy dense": lambda path: scipy.io.mmwrite(path, nx.to_numpy_array(GRAPH)),
    "numpy matrix": lambda path: np.savetxt(path, nx.to_numpy_array(GRAPH)),
    "pandas csv": lambda path: nx.to_pandas_edgelist(NAMED).to_csv(path),
    "pandas european": lambda path: (
        nx.to_pandas_edgelist(NAMED)
        .astype({"weight": float})
        .to_csv(path, sep=";", decimal=",", encoding="cp1252", index=False)
    ),
    "pandas utf-16": lambda path: nx.to_pandas_edgelist(NAMED).to_csv(
        path, sep="\t", encoding="utf-16", index=False
    ),
    "pandas adjacency": lambda path: nx.to_pandas_adjacency(NAMED).to_csv(path),
}


@pytest.mark.parametrize("writer", WRITERS)
def test_their_files_read_rightly(writer, tmp_path):
    path = tmp_path / "graph.mtx"  # The name must not decide.
    WRITERS[writer](str(path))
    found = run_json(path, *["--encoding", "cp1252"] * (writer == "pandas european"))
    assert (found["graph"]["nodes"], found["graph"]["edges"]) == (77, 254)
    assert found["modularity"] == pytest.approx(OPTIMUM, abs=1e-9)
    assert set(found["nodes"]) in (set(GRAPH), set(NAMED), {str(node) for node in range(1, 78)})


def test_they_read_our_files(tmp_path):
    nx.write_graphml(NAMED, tmp_path / "in.graphml")
    found = run_json(tmp_path / "in.graphml")
    expected = dict(zip(found["nodes"], found["membership"], strict=True))
    for name in ("p.tsv", "p.csv", "p.json", "p.graphml"):
        run_json(tmp_path / "in.graphml", "-o", tmp_path / name)
    for frame in (
        pd.read_table(tmp_path / "p.tsv"),
        pd.read_csv(tmp_path / "p.csv"),
        pd.read_json(tmp_path / "p.json"),
    ):
        assert dict(frame.to_numpy().tolist()) == expected
    assert nx.get_node_attributes(nx.read_graphml(tmp_path / "p.graphml"), "community") == expected
    graph = igraph.Graph.Read_GraphML(str(tmp_path / "p.graphml"))
    assert graph.modularity(
        [int(label) for label in graph.vs["community"]], weights="weight"
    ) == pytest.approx(OPTIMUM)
