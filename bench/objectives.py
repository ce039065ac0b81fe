"""Signed, two-mode and layered networks and size limits, against published values and leidenalg."""

import csv
import gzip
import random
import statistics
import time
from collections import defaultdict
from pathlib import Path
from typing import Any

import igraph
import leidenalg
from common import data_folder, graph_path, publish, run, run_parts, targets

ROUNDING = 5e-7
SEEDS = (1, 2, 3)
SIZE_LIMITS = (("email", 50, 0.508403), ("pgp", 100, 0.837922), ("condmat2003", 200, 0.732270))
Strata = dict[tuple[str, int], list[tuple[Any, Any, float]]]


def arguments_of(row: dict[str, str]) -> list[object]:
    return [data_folder() / "objectives" / row["file"], *row["flags"].split()]


def published(folder: Path) -> None:
    """Default runs. The two-mode webs share one line."""
    rows = []
    webs = []
    for row in targets("objectives"):
        found = run(*arguments_of(row))
        goal = float(row["best_known"] or row["target"])
        reached, seconds = found["modularity"] >= goal - ROUNDING, found["seconds"]["search"]
        if row["file"].startswith("web-") and reached:
            webs.append(seconds)
        else:
            name = f"{row['file'].split('.')[0]} `{row['flags']}`"
            rows.append([name, f"{goal:.6f}", f"{found['modularity']:.6f}", f"{seconds:.1f}"])
    rows.append(
        [f"{len(webs)} runs on two-mode webs `--bipartite`", "", "all reached", f"{max(webs):.1f} at most"]
    )
    for name, limit, goal in SIZE_LIMITS:
        found = run(graph_path(name), "--max-size", limit)
        cells = [f"{goal:.6f}", f"{found['modularity']:.6f}", f"{found['seconds']['search']:.1f}"]
        rows.append([f"{name} `--max-size {limit}`", *cells])
    publish(folder, "objectives", ["network", "to reach", "ours", "seconds"], rows)


def strata_of(row: dict[str, str]) -> tuple[Strata, list[tuple[Any, Any, float]]]:
    """The edges by layer and sign, and the links between copies."""
    flags = row["flags"].split()
    coupled = "--coupling" in flags
    strata: Strata = defaultdict(list)
    with gzip.open(data_folder() / "objectives" / row["file"], "rt") as file:
        for edge in csv.DictReader(file, delimiter="\t"):
            layer, weight = edge.get("layer", ""), float(edge["weight"])
            source, target = ((edge[end], layer if coupled else "") for end in ("source", "target"))
            strata[layer, 1 if weight > 0 else -1].append((source, target, abs(weight)))
    copies = defaultdict(set)
    for edges in strata.values():
        for name, layer in (end for edge in edges for end in edge[:2]):
            copies[name].add(layer)
    order = {
        layer: rank
        for rank, layer in enumerate(
            sorted({layer for layer, _ in strata}, key=lambda text: float(text or 0))
        )
    }
    return strata, [
        ((name, one), (name, other), float(flags[flags.index("--coupling") + 1]))
        for name, layers in copies.items()
        if coupled
        for one in layers
        for other in layers
        if order[one] < order[other] and ("--ordered" not in flags or order[one] + 1 == order[other])
    ]


def leidenalg_value(row: dict[str, str], seconds: float) -> float:
    """The best of its multiplex optimiser within the time, restarted whenever an iteration gains nothing."""
    strata, links = strata_of(row)
    nodes = sorted({end for edges in strata.values() for edge in edges for end in edge[:2]})
    index = {node: number for number, node in enumerate(nodes)}
    parts = [(edges, sign, 1) for (_, sign), edges in strata.items()] + [(links, 1, 0)] * bool(links)
    total = sum(weight for edges, _, _ in parts for _, _, weight in edges)
    graphs = [
        igraph.Graph(len(nodes), [(index[one], index[other]) for one, other, _ in edges])
        for edges, _, _ in parts
    ]
    signs = [sign for _, sign, _ in parts]
    optimiser, draws = leidenalg.Optimiser(), random.Random(1)
    best, end = -1.0, time.process_time() + seconds
    while time.process_time() < end:
        optimiser.set_rng_seed(draws.randrange(2**31))
        partitions = [
            leidenalg.RBConfigurationVertexPartition(
                graph, weights=[edge[2] for edge in edges], resolution_parameter=resolution
            )
            for graph, (edges, _, resolution) in zip(graphs, parts, strict=True)
        ]
        while optimiser.optimise_partition_multiplex(partitions, signs, n_iterations=1) > 1e-9:
            if time.process_time() > end and best > -1:
                break
            best = max(
                best,
                sum(sign * part.quality() for sign, part in zip(signs, partitions, strict=True))
                / (2 * total),
            )
    return best


def race(folder: Path) -> None:
    """One thread to leidenalg's 30 s value or the listed one, on the networks of over 1,000 nodes."""
    rows = []
    for row in targets("objectives"):
        if (
            row["file"].startswith("web-")
            or run(*arguments_of(row), "--method", "louvain")["graph"]["nodes"] <= 1000
        ):
            continue
        goal = max(leidenalg_value(row, 30), float(row["target"]))
        found = [
            run(*arguments_of(row), "--threads", 1, "--target", goal - 1e-12, "--seed", seed)
            for seed in SEEDS
        ]
        seconds = statistics.median(
            result["seconds"]["search"] if result["stopped"] == "target" else float("inf") for result in found
        )
        rows.append(
            [
                f"{row['file'].split('.')[0]} `{row['flags']}`",
                f"{goal:.6f}",
                f"{seconds:.3f}",
                f"{30 / seconds:.0f}",
            ]
        )
    publish(folder, "objectives_race", ["network", "leidenalg, 30 s", "our seconds", "30 s / ours"], rows)


if __name__ == "__main__":
    run_parts(__doc__, [published, race])
