"""A random graph with awkward names, written by another library, is read back as that graph or asked about.

MODCSA_ROUND_TRIPS sets the number of cases.
"""

import json
import os
import random
import re
import warnings
from collections import Counter

import igraph
import networkx as nx
import numpy as np
import scipy.io
import scipy.sparse
from conftest import run

WORDS = [
    "ash",
    "birch",
    "cedar",
    "elm",
    "fir",
    "hazel",
    "larch",
    "oak",
    "pine",
    "yew",
    "lime",
    "maple",
    "rowan",
    "teak",
]
STYLES = [
    "{}",
    "{} Tree",
    "sp|{}",
    "#{}",
    "%{}",
    "{}, Jr",
    "{};x",
    "é{}ß",
    "{}'s",
    'a"{}',
    "{}&<b>",
    "{}:1",
    "=-{}",
    "({})",
]


def names_of(draws, count):
    kind = draws.randrange(6)
    if kind == 0:
        return draws.sample(range(count + draws.choice([0, 2, 1000])), count)
    if kind == 1:
        return [(index // 3, index % 3) for index in range(count)]
    style, share = draws.choice(STYLES), draws.choice([0.15, 0.5, 1])
    return [(style if draws.random() < share else "{}").format(word) for word in draws.sample(WORDS, count)]


def random_graph(draws):
    count = draws.randint(5, 14)
    shape = nx.gnm_random_graph(count, draws.randint(count, 2 * count), seed=draws.randrange(2**32))
    shape.add_edges_from((node, (node + 1) % count) for node in list(nx.isolates(shape)))
    graph = nx.relabel_nodes(shape, dict(enumerate(names_of(draws, count))))
    weigh = draws.choice([None, lambda: draws.randint(1, 9), lambda: round(draws.uniform(0.1, 5), 3)])
    for _, _, data in graph.edges(data=True) if weigh else ():
        data["weight"] = weigh()
    return graph


def as_text(graph):
    return nx.relabel_nodes(graph, str)


def as_igraph(graph):
    made = igraph.Graph.from_networkx(as_text(graph), vertex_attr_hashable="name")
    made.vs["id"] = made.vs["label"] = made.vs["name"]
    return made


def edge_frame(graph):
    return nx.to_pandas_edgelist(as_text(graph))


def matrix_frame(graph):
    return nx.to_pandas_adjacency(as_text(graph))


def sparse(graph, draws):
    return nx.to_scipy_sparse_array(graph, format=draws.choice(["csr", "csc", "coo", "bsr", "dia"]))


def weight_list(graph):
    return ["weight"] if nx.is_weighted(graph) else False


# Each with its extension, and what it keeps besides the edges.
WRITERS = {
    "nx edgelist": (
        "edgelist",
        "names weights",
        lambda g, p, d: nx.write_edgelist(g, p, delimiter=d.choice(" \t,")),
    ),
    "nx bare": (
        "txt",
        "names",
        lambda g, p, d: nx.write_edgelist(g, p, delimiter=d.choice(" \t,"), data=False),
    ),
    "nx weighted": ("txt", "names weights", lambda g, p, d: nx.write_edgelist(g, p, data=weight_list(g))),
    "nx adjlist": ("txt", "names", lambda g, p, d: nx.write_adjlist(g, p, delimiter=d.choice("  \t,"))),
    "nx multiline": ("txt", "names weights", lambda g, p, d: nx.write_multiline_adjlist(g, p)),
    "nx gml": ("gml", "names weights", lambda g, p, d: nx.write_gml(as_text(g), p)),
    "nx graphml": ("graphml", "names weights", lambda g, p, d: nx.write_graphml(as_text(g), p)),
    "nx gexf": ("gexf", "names weights", lambda g, p, d: nx.write_gexf(as_text(g), p)),
    "nx pajek": ("net", "weights", lambda g, p, d: nx.write_pajek(as_text(g), p)),
    "nx dot": (
        "dot",
        "weights",
        lambda g, p, d: nx.nx_pydot.write_dot(nx.convert_node_labels_to_integers(g), p),
    ),
    "nx node-link": ("json", "names weights", lambda g, p, d: p.write_text(json.dumps(nx.node_link_data(g)))),
    "nx adjacency": ("json", "names weights", lambda g, p, d: p.write_text(json.dumps(nx.adjacency_data(g)))),
    "nx cytoscape": ("cyjs", "names weights", lambda g, p, d: p.write_text(json.dumps(nx.cytoscape_data(g)))),
    "igraph edgelist": ("txt", "", lambda g, p, d: as_igraph(g).write_edgelist(str(p))),
    "igraph ncol": ("ncol", "names weights", lambda g, p, d: as_igraph(g).write_ncol(str(p))),
    "igraph lgl": ("lgl", "names weights", lambda g, p, d: as_igraph(g).write_lgl(str(p))),
    "igraph bare lgl": ("txt", "names weights", lambda g, p, d: as_igraph(g).write_lgl(str(p))),
    "igraph graphml": ("graphmlz", "names weights", lambda g, p, d: as_igraph(g).write_graphmlz(str(p))),
    "igraph gml": (
        "gml",
        "names weights",
        lambda g, p, d: as_igraph(g).write_gml(str(p), ids=list(range(len(g)))),
    ),
    "igraph pajek": ("net", "weights", lambda g, p, d: as_igraph(g).write_pajek(str(p))),
    "igraph dot": ("dot", "names weights", lambda g, p, d: as_igraph(g).write_dot(str(p))),
    "igraph matrix": ("txt", "", lambda g, p, d: as_igraph(g).write_adjacency(str(p))),
    "pandas csv": (
        "csv",
        "names weights",
        lambda g, p, d: edge_frame(g).to_csv(p, sep=d.choice(",;\t "), index=d.random() < 0.5),
    ),
    "pandas headless": (
        "csv",
        "names weights",
        lambda g, p, d: edge_frame(g).to_csv(p, sep=d.choice(",;\t"), index=False, header=False),
    ),
    "pandas json": ("json", "names weights", lambda g, p, d: edge_frame(g).to_json(p, orient="records")),
    "pandas xlsx": (
        "xlsx",
        "names weights",
        lambda g, p, d: edge_frame(g).to_excel(p, index=d.random() < 0.5),
    ),
    "pandas matrix": (
        "csv",
        "names weights",
        lambda g, p, d: matrix_frame(g).to_csv(p, sep=d.choice(",;\t"), index=d.random() < 0.8),
    ),
    "pandas matrix xlsx": ("xlsx", "names weights", lambda g, p, d: matrix_frame(g).to_excel(p)),
    "pandas melted": ("csv", "names weights", lambda g, p, d: matrix_frame(g).stack().to_csv(p)),
    "scipy mtx": (
        "mtx",
        "weights",
        lambda g, p, d: scipy.io.mmwrite(p, sparse(g, d) if d.random() < 0.7 else nx.to_numpy_array(g)),
    ),
    "scipy npz": (
        "npz",
        "weights",
        lambda g, p, d: scipy.sparse.save_npz(p, sparse(g, d), compressed=d.random() < 0.5),
    ),
    "numpy npy": (
        "npy",
        "weights",
        lambda g, p, d: np.save(
            p, nx.to_numpy_array(g, order=d.choice("CF")).astype(d.choice(["<f8", ">f4"]))
        ),
    ),
    "numpy text": (
        "txt",
        "weights",
        lambda g, p, d: np.savetxt(p, nx.to_numpy_array(g), delimiter=d.choice(" ,")),
    ),
}


def edges_of(graph, keeps):
    name = str if "names" in keeps else lambda node: str(graph.degree(node))
    weights = graph.edges(data="weight", default=1)
    return Counter(
        (*sorted([name(one), name(other)]), round(weight, 4) if "weights" in keeps else 1)
        for one, other, weight in weights
    )


def outcome_of(seed, folder):
    draws = random.Random(seed)
    writer = list(WRITERS)[seed % len(WRITERS)]
    extension, keeps, write = WRITERS[writer]
    graph, path = random_graph(draws), folder / f"{seed}.{extension}"
    try:
        with warnings.catch_warnings(action="ignore"):
            write(graph, path, draws)
    except igraph.InternalError:
        return writer, "not written"
    done = run(path, "--method", "louvain", "--threads", 1, "-o", folder / "read.graphml", status=None)
    if done.returncode == 1:
        return writer, "asked" if re.search(
            r"--[a-z]+|export|quote", done.stderr
        ) else f"misread: no way out of {done.stderr}"
    found = nx.read_graphml(folder / "read.graphml")
    found = nx.relabel_nodes(found, {node: name for node, name in found.nodes(data="node") if name})
    if len(found) == len(graph) and edges_of(found, keeps + " weights") == edges_of(graph, keeps):
        path.unlink()
        return writer, "read"
    return writer, f"misread: {path}"


def test_no_file_is_misread_in_silence(tmp_path):
    cases = int(os.environ.get("MODCSA_ROUND_TRIPS", 20 * len(WRITERS)))
    outcomes = Counter(outcome_of(seed, tmp_path) for seed in range(cases))
    print(Counter(outcome.split(":")[0] for _, outcome in outcomes.elements()))
    misread = [
        f"{writer}, {outcome.strip()}" for writer, outcome in outcomes if outcome.startswith("misread")
    ]
    assert not misread, "\n".join(misread)
    assert not [writer for writer in WRITERS if outcomes[writer, "read"] <= outcomes[writer, "asked"]]
