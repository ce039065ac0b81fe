"""Agreement with the truth, and between seeds, beside igraph's Leiden, Infomap and label propagation.

Each figure is an adjusted Rand index: the median over five generated graphs, or five seeds.
"""

import random
import statistics
from collections.abc import Callable
from itertools import combinations
from pathlib import Path

import igraph
import numpy as np
from common import Network, data_folder, generate, graph_path, parser, publish, run

SEEDS = range(1, 6)
LFR = ["lfr", "--nodes", 5000, "--degree", 20, "--max-degree", 50, "--min-size", 20, "--max-size", 100]
MODELS = {f"LFR, mixing {mixing}": [*LFR, "--mixing", mixing] for mixing in (0.3, 0.6, 0.7, 0.75)}
MODELS["two planted groups"] = ["planted", "--groups", 2, "--size", 2000, "-p", 0.004, "-f", 0.15]
PEERS: dict[str, Callable[[igraph.Graph], igraph.VertexClustering]] = {
    "Leiden": lambda graph: graph.community_leiden("modularity", n_iterations=-1),
    "Infomap": lambda graph: graph.community_infomap(trials=1),
    "label propagation": lambda graph: graph.community_label_propagation(),
}
OURS = {"auto": "auto", "resolution 1": "1"}


def agreement(one: list[int], other: list[int]) -> float:
    return float(np.nan_to_num(igraph.compare_communities(one, other, "adjusted_rand"), nan=1))


def partitions(path: Path, seed: int) -> tuple[dict[str, list[int]], float]:
    """Those of every tool, and the time of auto beside that of a default run."""
    ours = {name: run(path, "--resolution", value, "--seed", seed) for name, value in OURS.items()}
    network = Network(path)
    graph = igraph.Graph(network.nodes, network.edges.tolist())
    random.seed(seed)
    found = {name: result["membership"] for name, result in ours.items()}
    found |= {name: peer(graph).membership for name, peer in PEERS.items()}
    return found, ours["auto"]["seconds"]["search"] / ours["resolution 1"]["seconds"]["search"]


def row_of(name: str, cases: list[tuple[Path, list[int]]]) -> list[str]:
    results = [partitions(path, seed) for seed, (path, _) in zip(SEEDS, cases, strict=True)]
    cells = [name]
    for tool in [*OURS, *PEERS]:
        scores = [
            agreement(found[tool], truth) for (found, _), (_, truth) in zip(results, cases, strict=True)
        ]
        cells.append(f"{statistics.median(scores):.3f}")
    return [*cells, f"{statistics.median(ratio for _, ratio in results):.2f}"]


def between_seeds(name: str) -> list[str]:
    found = [partitions(graph_path(name), seed)[0] for seed in SEEDS]
    pairs = list(combinations(found, 2))
    return [
        name,
        *(f"{statistics.median(agreement(a[tool], b[tool]) for a, b in pairs):.3f}" for tool in found[0]),
    ]


def main() -> None:
    folder = parser(__doc__).parse_args().output
    rows = []
    for name, model in MODELS.items():
        paths = [generate(folder / f"recovery-{seed}.mtx", *model, "--seed", seed) for seed in SEEDS]
        truths = [np.loadtxt(path.with_suffix(".tsv"), int, skiprows=1, usecols=1).tolist() for path in paths]
        rows.append(row_of(name, list(zip(paths, truths, strict=True))))
    departments = np.loadtxt(data_folder() / "graphs" / "email-Eu-core.labels", int, usecols=1).tolist()
    rows.append(row_of("email-Eu-core", [(graph_path("email-Eu-core"), departments)] * len(SEEDS)))
    publish(folder, "recovery", ["graph", *OURS, *PEERS, "time of auto beside resolution 1"], rows)
    publish(folder, "seeds", ["graph", *OURS, *PEERS], map(between_seeds, ["email-Eu-core", "email", "pgp"]))


if __name__ == "__main__":
    main()
