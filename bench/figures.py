"""The figures of docs/performance.md and docs/cluster.md other than the race. Name the parts to run."""

import statistics
import subprocess
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import networkit
from common import PROGRAM, Network, generate, graph_path, parser, publish, run, targets
from peers import as_igraph, as_networkit

ROUNDING = 5e-7


def race_graphs() -> list[dict[str, str]]:
    return [row for row in targets() if row["vieclus"]]


def paper_targets(folder: Path) -> None:
    """One thread to the Mod-CSA paper's best, on seeds 1 to 20, and to leidenalg's value on the variants."""
    rows = []
    for row in targets():
        if row["group"] == "race":
            continue
        goal, seeds = (
            (float(row["paper"]) - 5e-6, 20) if row["paper"] else (float(row["leiden"]) - ROUNDING, 5)
        )
        options = [
            graph_path(row["graph"]),
            *row["flags"].split(),
            "--threads",
            1,
            "--target",
            goal,
            "--time-limit",
            5,
        ]
        found = [run(*options, "--seed", seed) for seed in range(1, seeds + 1)]
        times = [result["seconds"]["search"] for result in found]
        reached = sum(result["stopped"] == "target" for result in found)
        rows.append(
            [
                f"{row['graph']} {row['flags']}".strip(),
                row["paper"] or row["leiden"],
                f"{reached} of {seeds}",
                f"{statistics.median(times):.3f}",
                f"{max(times):.3f}",
            ]
        )
    publish(folder, "targets", ["graph", "target", "seeds that reach it", "median s", "slowest s"], rows)


def records(folder: Path) -> None:
    """Two threads against the best known values."""
    rows = []
    for row in race_graphs():
        goal, limit = float(row["best_known"]), 60 if row["graph"] == "com-dblp" else 10
        found = run(
            graph_path(row["graph"]), "--threads", 2, "--target", goal - ROUNDING, "--time-limit", limit
        )
        rows.append(
            [
                row["graph"],
                row["best_known"],
                f"{found['modularity']:.6f}",
                f"{found['seconds']['search']:.1f}",
                "yes" if found["stopped"] == "target" else "no",
            ]
        )
    publish(folder, "records", ["graph", "best known", "ours", "seconds", "reached"], rows)


def long_runs(folder: Path) -> None:
    """Up to ten minutes to pass the best known value."""
    rows = []
    for row in race_graphs():
        if row["graph"] in ("condmat2003", "cond-mat-2005", "as-22july06"):
            found = run(
                graph_path(row["graph"]),
                "--threads",
                2,
                "--target",
                float(row["best_known"]) + 2 * ROUNDING,
                "--time-limit",
                600,
            )
            rows.append(
                [
                    row["graph"],
                    row["best_known"],
                    f"{found['modularity']:.6f}",
                    f"{found['seconds']['search']:.0f}",
                ]
            )
    publish(folder, "long", ["graph", "best known", "ours", "seconds"], rows)


def timed(network: Network, call: Callable[[], Any], membership: Callable[[Any], Any]) -> tuple[float, float]:
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, network.modularity(membership(result))


def one_shot_row(name: str) -> list[str]:
    network = Network(graph_path(name))
    first, second = as_igraph(network), as_networkit(network)
    samples = []
    for seed in range(1, 4):
        found = run(graph_path(name), "--method", "leiden", "--threads", 1, "--seed", seed)
        samples.append(
            [
                (found["seconds"]["search"], network.modularity(found["membership"])),
                timed(
                    network, lambda: first.community_leiden("modularity"), lambda result: result.membership
                ),
                timed(
                    network,
                    lambda: networkit.community.PLM(second).run(),
                    lambda result: result.getPartition().getVector(),
                ),
            ]
        )
    medians = [
        [statistics.median(sample[tool][part] for sample in samples) for part in range(2)]
        for tool in range(3)
    ]
    cells = [f"{quality:.4f}, {1000 * seconds:.0f} ms" for seconds, quality in medians]
    return [name, *cells, f"{medians[0][0] / min(medians[1][0], medians[2][0]):.2f}"]


def one_shot(folder: Path) -> None:
    """--method leiden against one call of each peer with its defaults, on one thread."""
    networkit.setNumberOfThreads(1)
    rows = [one_shot_row(row["graph"]) for row in race_graphs()]
    publish(
        folder,
        "one_shot",
        ["graph", "ours", "igraph Leiden", "NetworKit PLM", "our time / the faster's"],
        rows,
    )


def search_seconds(name: str, flags: str, threads: int) -> float:
    found = run(graph_path(name), *flags.split(), "--threads", threads)
    return float(found["seconds"]["search"])


def scaling(folder: Path) -> None:
    """The same search on one thread and on two, interleaved. Two processes at once show the ceiling."""
    rows = []
    for name, flags in [
        ("condmat2003", ""),
        ("com-dblp", "--target 0.8406"),
        ("com-dblp", "--method leiden"),
    ]:
        samples = []
        for _ in range(3):
            with ThreadPoolExecutor() as pool:
                together = statistics.mean(pool.map(search_seconds, [name] * 2, [flags] * 2, [1, 1]))
            samples.append((search_seconds(name, flags, 1), search_seconds(name, flags, 2), together))
        one, two, together = map(statistics.median, zip(*samples, strict=True))
        rows.append(
            [
                f"{name} {flags}".strip(),
                f"{one:.2f}",
                f"{two:.2f}",
                f"{one / two:.2f}",
                f"{2 * one / together:.2f}",
            ]
        )
    publish(folder, "scaling", ["run", "1 thread, s", "2 threads, s", "ratio", "ceiling"], rows)


def measured(folder: Path, *arguments: object) -> tuple[Any, float, float]:
    """The JSON, the wall seconds and the peak megabytes."""
    usage = folder / "usage.txt"
    found = run(
        *arguments,
        "-o",
        folder / "partition.tsv",
        launcher=["/usr/bin/time", "-f", "%e %M", "-o", str(usage)],
    )
    seconds, kibibytes = map(float, usage.read_text().split())
    return found, seconds, kibibytes * 1.024e-3


def lfr(folder: Path, nodes: int) -> Path:
    return generate(
        folder / f"lfr-{nodes}.mtx",
        "lfr",
        "--nodes",
        nodes,
        "--degree",
        20.1,
        "--max-degree",
        200,
        "--max-size",
        1000,
    )


def size(folder: Path) -> None:
    """Whole runs that end by themselves."""
    rows = []
    runs = [(graph_path(name), "default") for name in ("email", "pgp", "condmat2003", "com-dblp")]
    for path, preset in [*runs, (lfr(folder, 10**5), "fast"), (lfr(folder, 10**6), "fast")]:
        found, seconds, megabytes = measured(folder, path, "--preset", preset)
        rows.append(
            [
                path.stem,
                found["graph"]["nodes"],
                found["graph"]["edges"],
                preset,
                f"{found['modularity']:.6f}",
                f"{seconds:.1f}",
                f"{megabytes:.0f}",
            ]
        )
    publish(folder, "size", ["graph", "nodes", "edges", "preset", "modularity", "wall s", "peak MB"], rows)


def reading(folder: Path) -> None:
    """Ten million edges. The memory is that of evaluate, which reads and does little else."""
    matrix = lfr(folder, 10**6)
    listing = matrix.with_suffix(".txt")
    listing.write_bytes(matrix.read_bytes().split(b"\n", 2)[2])
    rows = []
    for path in (matrix, listing):
        seconds = run(path, "--method", "louvain", "-o", folder / "partition.tsv")["seconds"]["read"]
        command = ["/usr/bin/time", "-f", "%M", PROGRAM, "evaluate", path, folder / "partition.tsv", "--json"]
        peak = float(
            subprocess.run(list(map(str, command)), capture_output=True, check=True).stderr.split()[-1]
        )
        rows.append(
            [
                path.name,
                f"{path.stat().st_size / 1e6:.0f}",
                f"{path.stat().st_size / 1e6 / seconds:.0f}",
                f"{peak * 1.024e-3:.0f}",
            ]
        )
    publish(folder, "reading", ["file", "MB", "MB/s", "peak MB"], rows)


def ranks(folder: Path) -> None:
    """The share of --preset thorough that a GPU or other ranks can take over, and two ranks against one."""
    rows = []
    for name, goal in [("pgp", 0.88685), ("condmat2003", 0.7733)]:
        options = [
            graph_path(name),
            "--preset",
            "thorough",
            "--threads",
            1,
            "--device",
            "cpu",
            "--target",
            goal,
            "--trace",
            folder / "ranks.csv",
        ]
        one = run(*options)["seconds"]
        two = run(*options, launcher=["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", "2"])
        generations = int((folder / "ranks.csv").read_text().splitlines()[-1].split(",")[1])
        rows.append(
            [
                name,
                generations,
                f"{one['search']:.1f}",
                f"{100 * one['backend'] / one['search']:.1f}%",
                f"{two['seconds']['search']:.1f}",
                f"{one['search'] / two['seconds']['search']:.2f}",
                f"{two['mpi']['bytes_gathered'] / 1e6:.1f}",
            ]
        )
    publish(
        folder,
        "ranks",
        ["graph", "generations", "1 rank, s", "in the back end", "2 ranks, s", "ratio", "MB gathered"],
        rows,
    )


PARTS = {
    part.__name__: part
    for part in (paper_targets, records, long_runs, one_shot, scaling, size, reading, ranks)
}

if __name__ == "__main__":
    command_line = parser(__doc__)
    command_line.add_argument("parts", nargs="+", choices=PARTS)
    chosen = command_line.parse_args()
    chosen.output.mkdir(parents=True, exist_ok=True)
    for part_name in chosen.parts:
        PARTS[part_name](chosen.output)
