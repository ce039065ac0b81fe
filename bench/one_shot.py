"""One Leiden run on one thread, beside the last release, NetworKit's ParallelLeiden and libreville.

The programs take turns, seed by seed, and every partition is scored here. A pass is the time in which one
thread reads the label of every arc's head.
"""

import itertools
import json
import multiprocessing
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import cluster_libreville
import networkit
import numpy as np
from common import LAST_RELEASE, PROGRAM, Network, graph_path, measured, parser, publish, released
from peers import as_networkit

GRAPHS = ["com-dblp", "cnr-2000", "mdual", "cells-cns", "road-NY", "ego-Twitter", "lfr-1000000"]
PATIENCE = 60  # Seconds for a peer, its reading included.


class Found(NamedTuple):
    membership: Any
    seconds: float  # Of the search alone.
    megabytes: float  # The whole process at its peak.


def by_program(program: Path, folder: Path, path: Path, seed: int) -> Found:
    options = ["--method", "leiden", "--threads", 1, "--device", "cpu", "--seed", seed]
    found, _, megabytes = measured(folder, path, *options, program=program)
    membership = np.loadtxt(folder / "partition.tsv", dtype=int, skiprows=1, usecols=1)
    return Found(membership, found["seconds"]["search"], megabytes)


def parallel_leiden(network: Network, seed: int) -> Callable[[], Any]:
    networkit.setNumberOfThreads(1)
    networkit.setSeed(seed, False)
    graph = as_networkit(network)
    return lambda: networkit.community.ParallelLeiden(graph).run().getPartition().getVector()


def libreville(network: Network, seed: int) -> Callable[[], Any]:
    return lambda: cluster_libreville.leiden(network.matrix, seed=seed, n_iterations=2, threads=1)


Peer = Callable[[Network, int], Callable[[], Any]]


def time_peer(peer: Peer, path: Path, seed: int) -> Found:
    search = peer(Network(path), seed)
    start = time.perf_counter()
    membership = search()
    seconds = time.perf_counter() - start
    kibibytes = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]
    return Found(membership, seconds, int(kibibytes) * 1.024e-3)


def by_peer(peer: Peer, path: Path, seed: int) -> Found | None:
    """In a process of its own, so that the peak of memory is this run's."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(time_peer, (peer, path, seed)).get(PATIENCE)
        except multiprocessing.TimeoutError:
            return None


def seconds_of_pass(path: Path) -> float:
    command = [
        PROGRAM.with_name("modcsa-kernels"),
        path,
        "--benchmark_filter=gather",
        "--benchmark_format=json",
    ]
    output = subprocess.run(list(map(str, command)), check=True, capture_output=True).stdout
    return float(json.loads(output)["benchmarks"][0]["real_time"]) / 1000


def compare(
    tools: dict[str, Callable[[Path, int], Found | None]], name: str, seeds: int
) -> Iterator[list[str]]:
    path = graph_path(name)
    network, one_pass = Network(path), seconds_of_pass(path)
    found: dict[str, list[Found]] = {tool: [] for tool in tools}
    for seed, tool in itertools.product(range(seeds), tools):
        if len(found[tool]) == seed and (run := tools[tool](path, seed + 1)):
            found[tool].append(run)
    for tool, runs in found.items():
        if len(runs) < seeds:
            yield [name, tool, "", f"none in {PATIENCE}", "", ""]
            continue
        modularity = statistics.median(network.modularity(run.membership) for run in runs)
        seconds = statistics.median(run.seconds for run in runs)
        megabytes = statistics.median(run.megabytes for run in runs)
        yield [
            name,
            tool,
            f"{modularity:.6f}",
            f"{seconds:.2f}",
            f"{seconds / one_pass:.0f}",
            f"{megabytes:.0f}",
        ]


def main() -> None:
    options = parser(__doc__)
    options.add_argument("graphs", nargs="*", default=GRAPHS)
    options.add_argument("--seeds", type=int, default=3)
    arguments = options.parse_args()
    folder = arguments.output
    folder.mkdir(parents=True, exist_ok=True)
    tools: dict[str, Callable[[Path, int], Found | None]] = {
        "ours": partial(by_program, PROGRAM, folder),
        "last release": partial(by_program, released(LAST_RELEASE), folder),
        "ParallelLeiden": partial(by_peer, parallel_leiden),
        "libreville": partial(by_peer, libreville),
    }
    rows = []
    for name in arguments.graphs:
        for row in compare(tools, name, arguments.seeds):
            print(*row, file=sys.stderr)
            rows.append(row)
    header = ["graph", "tool", "modularity", "search s", "passes", "peak MB"]
    publish(folder, "one_shot", header, rows, "Medians over seeds. A peer's memory includes Python's.")


if __name__ == "__main__":
    main()
