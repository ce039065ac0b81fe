"""Other tools, from PyPI. Each gives a curve: (seconds, modularity) at every improvement.

The clock is the processor's time, so a busy machine does not flatter us. Building a tool's graph object and
scoring its partitions are off it.
"""

import functools
import random
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

import cluster_libreville
import igraph
import leidenalg
import networkit
from common import Network

Curve = list[tuple[float, float]]


def as_igraph(network: Network) -> Any:
    return igraph.Graph(n=network.nodes, edges=network.edges)


def weights_of(network: Network) -> list[float] | None:
    return network.weights.tolist() if network.weighted else None


def as_networkit(network: Network) -> Any:
    graph = networkit.Graph(network.nodes, weighted=network.weighted)
    for (source, target), weight in zip(network.edges.tolist(), network.weights.tolist(), strict=True):
        graph.addEdge(source, target, weight)
    return graph


def _follow(network: Network, seconds: float, partitions: Iterator[Any]) -> Curve:
    """The first partition always counts; a later one only if it came within the time."""
    curve: Curve = []
    spent = 0.0
    while spent < seconds:
        start = time.process_time()
        membership = next(partitions)
        spent += time.process_time() - start
        quality = network.modularity(membership)
        if not curve or (quality > curve[-1][1] and spent <= seconds):
            curve.append((spent, quality))
    return curve


def _restarted(iterate: Callable[[Any], Any]) -> Iterator[Any]:
    """Each run goes on until an iteration changes nothing. Every iteration's partition counts."""
    while True:
        before, after = None, iterate(None)
        while after != before:
            yield after
            before, after = after, iterate(after)


def igraph_leiden(network: Network, seconds: float, seed: int) -> Curve:
    random.seed(seed)
    graph, weights = as_igraph(network), weights_of(network)

    def iterate(start: Any) -> Any:
        return graph.community_leiden(
            "modularity", weights, initial_membership=start, n_iterations=2
        ).membership

    return _follow(network, seconds, _restarted(iterate))


def leidenalg_leiden(network: Network, seconds: float, seed: int) -> Curve:
    graph, weights = as_igraph(network), weights_of(network)
    draws = random.Random(seed)

    def iterate(start: Any) -> Any:
        kind = leidenalg.ModularityVertexPartition
        return leidenalg.find_partition(
            graph,
            kind,
            initial_membership=start,
            weights=weights,
            n_iterations=1,
            seed=draws.randrange(2**31),
        ).membership

    return _follow(network, seconds, _restarted(iterate))


def networkit_plm(network: Network, seconds: float, seed: int) -> Curve:
    networkit.setNumberOfThreads(1)
    networkit.setSeed(seed, False)
    graph = as_networkit(network)

    def runs() -> Iterator[Any]:
        while True:
            yield (
                networkit.community.PLM(graph, refine=True, par="none randomized")
                .run()
                .getPartition()
                .getVector()
            )

    return _follow(network, seconds, runs())


def libreville_leiden(network: Network, seconds: float, seed: int) -> Curve:
    """Each run goes on until an iteration changes nothing."""
    draws = random.Random(seed)

    def runs() -> Iterator[Any]:
        while True:
            yield cluster_libreville.leiden(
                network.matrix, seed=draws.randrange(2**31), n_iterations=-1, threads=1
            )

    return _follow(network, seconds, runs())


@functools.cache
def vieclus_works() -> bool:
    """Its wheel dies of an illegal instruction on processors older than the one that built it."""
    probe = "import vieclus; vieclus.cluster([1, 1], [0, 1, 2], [1, 1], [1, 0], time_limit=0.01)"
    return subprocess.run([sys.executable, "-c", probe], capture_output=True, check=False).returncode == 0


def vieclus_memetic(network: Network, seconds: float, seed: int) -> Curve:
    """It reports only at its end, which may be past the limit. It takes no real weights."""
    import vieclus

    offsets, heads = network.matrix.indptr.tolist(), network.matrix.indices.tolist()
    start = time.process_time()
    _, membership = vieclus.cluster(
        [1] * network.nodes,
        offsets,
        [1] * len(heads),
        heads,
        suppress_output=True,
        seed=seed,
        time_limit=seconds,
    )
    return [(time.process_time() - start, network.modularity(membership))]


PEERS = {
    "VieClus": vieclus_memetic,
    "igraph Leiden": igraph_leiden,
    "libreville": libreville_leiden,
    "leidenalg": leidenalg_leiden,
    "NetworKit PLM": networkit_plm,
}
