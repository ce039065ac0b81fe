"""In place of scanpy's and NetworkX's own functions."""

import functools
import inspect
import os
import pickle
import subprocess
import sys

import matplotlib
import modcsa
import networkx as nx
import numpy as np
import pytest
import scanpy as sc
import scipy.sparse
from modcsa import _networkx
from sklearn.neighbors import kneighbors_graph

# NetworkX's tests that expect the very partition, or the order of sets, that its own random sequence gives.
PINNED = [
    "karate_club_partition",
    "undirected_selfloops",
    "directed_partition",
    "multigraph",
    "louvain and none_weight_param",
]


@pytest.fixture
def cells():
    random = np.random.default_rng(1)
    values = np.repeat(8 * np.eye(12), 25, axis=0) + random.random((300, 12))
    adata = sc.AnnData(values.astype(np.float32))
    near = kneighbors_graph(values, 10)
    near.data = random.uniform(0.5, 1, near.nnz)
    adata.obsp["connectivities"] = (near + near.T).astype(np.float32).tocsr()
    adata.uns["neighbors"] = {"connectivities_key": "connectivities", "distances_key": "distances"}
    adata.obsm["X_umap"] = values[:, :2]
    return adata


def leiden(adata, **options):
    sc.tl.leiden(adata, flavor="igraph", n_iterations=2, **options)


def test_cluster_writes_what_scanpy_writes(cells, tmp_path):
    assert modcsa.tl.cluster(cells) is None
    leiden(cells)
    assert list(cells.obs["modcsa"].cat.categories) == list(cells.obs["leiden"].cat.categories)
    assert modcsa.compare(cells.obs["modcsa"], cells.obs["leiden"]).vi == 0
    assert cells.uns["modcsa"]["params"]["resolution"] == 1
    matplotlib.use("Agg")
    sc.pl.umap(cells, color="modcsa", show=False)
    sc.tl.rank_genes_groups(cells, "modcsa", method="t-test")
    assert sorted(map(int, cells.uns["rank_genes_groups"]["names"][0])) == list(range(12))
    cells.write_h5ad(tmp_path / "cells.h5ad")


def test_cluster_takes_scanpys_arguments(cells):
    modcsa.tl.cluster(cells, key_added="top")
    restrict = {"restrict_to": ("top", ["1", "10"]), "resolution": 0.2}
    modcsa.tl.cluster(cells, **restrict)
    leiden(cells, **restrict)
    assert list(cells.obs["modcsa_R"].cat.categories) == list(cells.obs["leiden_R"].cat.categories)
    assert modcsa.compare(cells.obs["modcsa_R"], cells.obs["leiden_R"]).vi == 0

    halves = scipy.sparse.block_diag([np.ones((150, 150))] * 2, "csr")
    cells.obsp["other"], cells.uns["halves"] = halves, {"connectivities_key": "other"}
    for options in (
        {"obsp": "other"},
        {"neighbors_key": "halves"},
        {"adjacency": halves.tocoo()},
        {"communities": 2},
    ):
        assert modcsa.tl.cluster(cells, copy=True, **options).obs["modcsa"].nunique() == 2
    assert "modcsa" not in cells.obs
    plain = modcsa.tl.cluster(cells, use_weights=False, copy=True, flavor="igraph", n_iterations=2)
    graph = nx.from_scipy_sparse_array(cells.obsp["connectivities"])
    groups = nx.utils.groups(dict(enumerate(plain.obs["modcsa"]))).values()
    assert plain.uns["modcsa"]["modularity"] == pytest.approx(
        nx.community.modularity(graph, groups, weight=None)
    )
    del cells.obsp["connectivities"]
    with pytest.raises(ValueError, match="neighbors"):
        modcsa.tl.cluster(cells)


@pytest.mark.filterwarnings("ignore::modcsa.Notice")
def test_compressed_rows_give_the_graph_that_their_entries_give():
    random = np.random.default_rng(2)
    for case in range(60):
        matrix = scipy.sparse.random_array((12, 12), density=0.25, rng=random, format="csr")
        matrix = (matrix + matrix.T).tocsr().astype([np.float32, np.float64][case % 2])
        matrix.data[random.integers(matrix.nnz)] *= [1, 0, 2][case % 3]
        if case % 5 == 0:
            matrix.indices, matrix.indptr = matrix.indices.astype(np.int64), matrix.indptr.astype(np.int64)
        labels = random.integers(3, size=12)
        assert modcsa.evaluate(matrix, labels) == modcsa.evaluate(matrix.tocoo(), labels)


def test_importing_loads_no_optional_library():
    optional = {"scanpy", "anndata", "networkx", "pandas", "scipy", "pyarrow"}
    script = f"import sys, modcsa; print(sorted({optional} & sys.modules.keys()))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"


@pytest.mark.parametrize("function", [nx.community.louvain_communities, nx.community.leiden_communities])
def test_the_networkx_backend(function):
    graph = nx.karate_club_graph()
    if "metric" in inspect.signature(function).parameters:
        assert len(function(nx.ring_of_cliques(30, 3), resolution=0.5, backend="modcsa")) == 30
        function = functools.partial(function, metric="modularity")
    found = function(graph, weight=None, seed=1, backend="modcsa")
    assert nx.community.modularity(graph, found, weight=None) == pytest.approx(0.4197896)
    multigraph = nx.MultiGraph([(0, 1), (2, 3), *[(1, 2), (3, 0)] * 3])
    assert sorted(map(sorted, function(multigraph, backend="modcsa"))) == [[0, 3], [1, 2]]
    with pytest.raises(NotImplementedError):
        function(graph, max_level=1, backend="modcsa")
    with pytest.raises(NotImplementedError):
        function(nx.Graph([(0, 1, {"weight": -1})]), backend="modcsa")


def test_networkx_passes_its_own_tests_on_the_backend(tmp_path):
    modules = [f"networkx.algorithms.community.tests.test_{name}" for name in ("louvain", "leiden")]
    chosen = " and ".join(f"not ({name})" for name in PINNED)
    environment = {
        "NETWORKX_TEST_BACKEND": "modcsa",
        "NETWORKX_FALLBACK_TO_NX": "True",
        "NETWORKX_BACKEND_PRIORITY": "modcsa",
        "PYTHONPATH": os.pathsep.join(sys.path),
    }
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "--pyargs", *modules, "-k", chosen],
        env=os.environ | environment,
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout[-3000:]
    assert int(done.stdout.splitlines()[-1].split()[0]) >= 14


@pytest.mark.filterwarnings("error")
def test_networkx_takes_any_seed_and_keeps_nothing_of_ours():
    graph = nx.karate_club_graph()
    for seed in (np.random.RandomState(1), np.random.default_rng(1), None):
        assert len(nx.community.louvain_communities(graph, seed=seed, backend="modcsa")) == 4
    assert b"modcsa" not in pickle.dumps(graph)


def test_networkx_gets_its_metric_or_a_refusal():
    ring = nx.ring_of_cliques(30, 3)
    assert len(_networkx.leiden_communities(ring, resolution=0.5, metric="cpm", theta=0.01)) == 30
    assert len(_networkx.leiden_communities(ring, resolution=0.5, metric="modularity", preset="fast")) < 15
    assert "theta" in _networkx.can_run("leiden_communities", [ring], {"theta": 1})
    with pytest.raises(NotImplementedError, match="surprise"):
        _networkx.leiden_communities(ring, metric="surprise")


def test_partitions_go_by_the_cells_names_or_the_whole_tables_rows(cells):
    cells.obs_names = [f"cell{row}" for row in range(300)]
    cells.obs["half"] = ["a"] * 150 + ["b"] * 150
    cells.obs["half"] = cells.obs["half"].astype("category")
    by_row = [None] * 300
    by_row[3] = by_row[160] = by_row[290] = "x"
    for fixed in ({"cell160": 1, "cell290": 1}, {160: 1, 290: 1}, by_row):
        modcsa.tl.cluster(cells, restrict_to=("half", ["b"]), fixed=fixed)
        assert (
            cells.obs["modcsa_R"]["cell160"]
            == cells.obs["modcsa_R"]["cell290"]
            != cells.obs["modcsa_R"]["cell200"]
        )
    modcsa.tl.cluster(cells, init=cells.obs["half"], method="louvain", resolution=0)
    assert cells.obs["modcsa"].nunique() == 12
    cells.obs["old"] = (cells.obs["modcsa"].astype(int) + 50).astype(str)
    modcsa.tl.cluster(cells, previous="old")
    assert list(cells.obs["modcsa"]) == list(cells.obs["old"])


def test_cluster_stores_what_was_asked_for(cells, tmp_path):
    modcsa.tl.cluster(
        cells,
        confidence=True,
        roles=True,
        rng=np.random.default_rng(1),
        partition_type=None,
        key_added=None,
    )
    assert cells.obs["modcsa_confidence"].between(0.9, 1).all()
    assert cells.obs["modcsa_participation"].max() == 0
    modcsa.tl.cluster(cells, resolution=20, alternatives=2)
    assert modcsa.compare(cells.obs["modcsa"], cells.obs["modcsa_alternative_2"]).vi == pytest.approx(
        cells.uns["modcsa"]["alternatives"]["distance"][1]
    )
    modcsa.tl.sweep(cells, plateaus=2, to=40)
    swept = cells.uns["modcsa_sweep"]
    assert swept["columns"][0] == "modcsa_12" and len(swept["columns"]) == 2
    assert list(swept["partitions"]["labels"][swept["plateaus"]["partition"][0]]) == list(
        cells.obs["modcsa_12"].cat.codes
    )
    cells.write_h5ad(tmp_path / "cells.h5ad")
