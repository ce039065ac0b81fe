"""sweep, --communities, hierarchy and tl.cluster, beside separate runs and other tools."""

import resource
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import leidenalg
import numpy as np
import scipy.io
import scipy.sparse
from common import Network, graph_path, publish, run, run_parts
from peers import as_igraph

RESOLUTIONS = [round(float(value), 3) for value in np.geomspace(0.1, 10, 20)]


def profile_of(network: Network) -> list[float]:
    """The best of the partitions in leidenalg's resolution_profile, at each resolution."""
    graph, optimiser = as_igraph(network), leidenalg.Optimiser()
    optimiser.set_rng_seed(1)
    found = optimiser.resolution_profile(
        graph, leidenalg.RBConfigurationVertexPartition, (0.1, 10), min_diff_resolution=0.05
    )
    return [
        max(part.quality(resolution) for part in found) / (2 * graph.ecount()) for resolution in RESOLUTIONS
    ]


def value_at(swept: Any, resolution: float) -> float:
    return float(max(part["intercept"] - part["slope"] * resolution for part in swept["partitions"]))


def sweep(folder: Path) -> None:
    rows = []
    for name in ("karate", "football", "email", "pgp"):
        swept = run("sweep", graph_path(name))
        ours = np.array([value_at(swept, at) for at in RESOLUTIONS])
        separate = [run(graph_path(name), "--resolution", at) for at in RESOLUTIONS]
        behind = max(np.array([found["modularity"] for found in separate]) - ours)
        lead = min(ours - profile_of(Network(graph_path(name))))
        seconds = sum(found["seconds"]["search"] for found in separate)
        rows.append(
            [
                name,
                len(swept["partitions"]),
                f"{swept['seconds']:.2f}",
                f"{seconds:.2f}",
                f"{behind:.1e}",
                f"{lead:.1e}",
            ]
        )
    header = ["graph", "partitions", "seconds", "20 runs, s", "most behind those", "least ahead of leidenalg"]
    publish(folder, "sweep", header, rows)


def plateaus(folder: Path) -> None:
    """A sweep of single cells, beside default runs at the resolutions that are usual there."""
    path, rows = graph_path("cells-pbmc"), []
    for seed in (1, 2, 3):
        swept = run("sweep", path, "--seed", seed)
        separate = {at: run(path, "--resolution", at, "--seed", seed) for at in (0.2, 0.5, 1, 2, 5)}
        behind = max(found["modularity"] - value_at(swept, at) for at, found in separate.items())
        times = [swept["seconds"], separate[1]["seconds"]["search"]]
        widest = ", ".join(str(plateau["communities"]) for plateau in swept["plateaus"][:5])
        rows.append([seed, *(f"{seconds:.1f}" for seconds in times), f"{behind:.1e}", widest])
    header = ["seed", "sweep, s", "default run, s", "most behind a default run", "the widest plateaus"]
    publish(folder, "plateaus", header, rows)


def counts(folder: Path) -> None:
    rows = []
    for name in ("football", "cells-pbmc"):
        found = {wanted: run(graph_path(name), "--communities", wanted) for wanted in range(2, 31)}
        right = sum(result["communities"] == wanted for wanted, result in found.items())
        rows.append(
            [
                name,
                f"{right} of {len(found)}",
                f"{max(result['seconds']['search'] for result in found.values()):.1f}",
            ]
        )
    publish(folder, "counts", ["graph", "K from 2 to 30 reached", "slowest s"], rows)


def levels(folder: Path) -> None:
    import graspologic_native

    network = Network(graph_path("pgp"))
    found = run("hierarchy", graph_path("pgp"), "--split-above", 10)
    start = time.perf_counter()
    theirs = graspologic_native.hierarchical_leiden(
        [(str(one), str(other), 1.0) for one, other in network.edges], max_cluster_size=10, seed=1
    )
    seconds = time.perf_counter() - start
    top = {int(entry.node): entry.cluster for entry in theirs if entry.level == 0}
    rows = [
        ["ours", f"{found['modularity']:.6f}", f"{found['seconds']:.1f}"],
        [
            "graspologic-native",
            f"{network.modularity([top[node] for node in range(network.nodes)]):.6f}",
            f"{seconds:.1f}",
        ],
    ]
    publish(folder, "levels", ["pgp, split above 10", "level 0", "seconds"], rows)


def million_cells() -> Any:
    """Each of a million points in 40 overlapping blobs, with its 14 nearest neighbours in four dimensions."""
    from scipy.spatial import KDTree

    random, count = np.random.default_rng(1), 10**6
    points = 3 * random.normal(size=(40, 4))[random.integers(40, size=count)] + random.normal(size=(count, 4))
    distances, near = KDTree(points).query(points, 15, workers=-1)
    weights = np.exp((distances[:, 1:2] - distances[:, 1:]) / distances[:, 7:8] * 4).astype(np.float32)
    matrix = scipy.sparse.csr_matrix(
        (weights.ravel(), near[:, 1:].ravel(), np.arange(count + 1) * 14), (count, count)
    )
    return (matrix + matrix.T - matrix.multiply(matrix.T)).tocsr()


def save(name: str, path: Path) -> None:
    matrix = (
        million_cells() if name == "million" else scipy.io.mmread(graph_path(name)).tocsr().astype(np.float32)
    )
    scipy.sparse.save_npz(path, matrix, compressed=False)


def clustered(path: Path, ours: bool) -> list[str]:
    import modcsa
    import scanpy

    matrix = scipy.sparse.load_npz(path)
    adata = scanpy.AnnData(shape=(matrix.shape[0], 1), obsp={"connectivities": matrix})
    call: Any = modcsa.tl.cluster if ours else scanpy.tl.leiden
    start = time.perf_counter()
    call(adata, obsp="connectivities", key_added="found", flavor="igraph", n_iterations=2)
    seconds, peak = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1.024e-3
    labels, entries = adata.obs["found"].cat.codes.to_numpy(), matrix.tocoo().astype(float)
    volumes = np.bincount(labels[entries.row], entries.data) / entries.data.sum()
    inside = entries.data[labels[entries.row] == labels[entries.col]].sum() / entries.data.sum()
    return [f"{inside - (volumes**2).sum():.6f}", f"{seconds:.1f}", f"{peak:.0f}"]


def cells(folder: Path) -> None:
    """Each call has a process of its own."""
    rows = []
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for name in ("cells-cns", "million"):
            path = folder / f"{name}.npz"
            pool.submit(save, name, path).result()
            for ours in (True, False):
                rows.append(
                    [
                        name,
                        "tl.cluster" if ours else "scanpy.tl.leiden",
                        *pool.submit(clustered, path, ours).result(),
                    ]
                )
    publish(folder, "cells", ["graph", "call", "modularity", "seconds", "peak MB"], rows)


if __name__ == "__main__":
    run_parts(__doc__, [sweep, plateaus, counts, levels, cells])
