"""Graphs that are large enough for rounds, and files that are large enough for all threads."""

import random
import re

import igraph
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from conftest import refused, run, run_json


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    path = tmp_path_factory.mktemp("large") / "g.mtx"
    run("generate", "lfr", "--nodes", 140_000, "--degree", 6, "--mixing", 0.4, "-o", path)
    return path


@pytest.mark.parametrize(
    "flags", ["--method leiden", "--method leiden --max-size 300 --directed", "--preset fast"]
)
def test_the_same_bytes_on_any_number_of_threads(flags, large):
    found = [run_json(large, *flags.split(), "--threads", threads) for threads in (1, 2, 16)]
    assert len({(tuple(each["membership"]), each["modularity"]) for each in found}) == 1


def test_communities_are_connected_and_no_node_gains(large):
    found = run_json(large, "--method", "leiden")
    labels, matrix = np.array(found["membership"]), scipy.sparse.coo_array(scipy.io.mmread(large))
    graph = igraph.Graph(len(labels), np.column_stack([matrix.row, matrix.col])[matrix.row < matrix.col])
    assert found["modularity"] == pytest.approx(graph.modularity(labels), abs=1e-12)
    inside = graph.subgraph_edges(
        np.flatnonzero(np.diff(labels[graph.get_edgelist()]) == 0), delete_vertices=False
    )
    assert len(inside.connected_components()) == found["communities"]

    degrees = np.bincount(matrix.row, minlength=len(labels))
    volumes = np.bincount(labels, degrees).astype(np.int64)
    links = (
        scipy.sparse.coo_array((matrix.data.astype(np.int64), (matrix.row, labels[matrix.col])))
        .tocsr()
        .tocoo()
    )
    own = links.col == labels[links.row]
    worth = links.data * matrix.nnz - degrees[links.row] * (volumes[links.col] - own * degrees[links.row])
    staying = -degrees * (volumes[labels] - degrees)
    staying[links.row[own]] = worth[own]
    assert np.all(worth <= staying[links.row]) and np.all(staying >= 0)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", "{} {}"),
        ("# Directed graph\n", "{}\t{}"),
        ("source,target,weight\n", "{},{},{}"),
        ("", "a{0}.{2} b{1}.{2}"),
        ("from;to;weight\n", "Zoë {};Zoë {};{}"),
        ("", "9876543210{}\t9876543210{}"),
        ("%%MatrixMarket matrix coordinate real general\n5000 5000 90000\n", "{} {} {}"),
    ],
)
@pytest.mark.parametrize("flags", [[], ["--directed"]])
def test_plain_rows_give_the_graph_that_any_other_rows_do(header, row, flags, tmp_path):
    draws, least = random.Random(1), int(header.startswith("%"))
    rows = [
        row.format(draws.randint(least, 5000), draws.randint(least, 5000), draws.randrange(40) / 8)
        for _ in range(90_000)
    ]
    (tmp_path / "plain").write_text(header + "\n".join(rows))
    (tmp_path / "other").write_text(header + "\n".join([*rows[:50_000], "", *rows[50_000:]]) + "\n")
    plain, other = (
        run(tmp_path / name, *flags, "--method", "louvain", "--threads", 4) for name in ("plain", "other")
    )
    assert plain.stdout == other.stdout
    assert len({re.sub(r"after .* s", "", done.stderr) for done in (plain, other)}) == 1


@pytest.mark.parametrize(
    ("odd", "cause"), [("7 8 -1", "negative"), ("7 8 nan", "not a number"), ("7", "lacks one")]
)
def test_one_odd_row_among_plain_ones_is_named(odd, cause, tmp_path):
    rows = [f"{row % 977} {row % 1009} 2" for row in range(90_000)]
    rows[70_000] = odd
    (tmp_path / "g.txt").write_text("\n".join(rows))
    error = refused(tmp_path / "g.txt")
    assert "line 70001" in error and cause in error


@pytest.mark.parametrize("odd", ["source,target", "id,label"])
def test_a_header_among_plain_names_is_no_edge(odd, tmp_path):
    rows = [f"n{row % 977},n{row % 1009}" for row in range(90_000)]
    path = tmp_path / "g.csv"
    path.write_text("\n".join(["source,target", *rows[:70_000], odd, *rows[70_000:]]))
    if odd == "id,label":
        assert "line 70002: a second table" in refused(path)
    else:
        assert run_json(path, "--method", "louvain")["graph"]["nodes"] == 1009
