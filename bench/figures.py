"""The figures of docs/performance.md and docs/cluster.md other than the race. Name the parts to run."""

import itertools
import random
import statistics
import subprocess
import timeit
from functools import partial
from pathlib import Path

import numpy as np
from common import PROGRAM, Network, graph_path, lfr, measured, publish, race_graphs, run, run_parts, targets

ROUNDING = 5e-7
SEEDS = (1, 2, 3)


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


def social_graphs() -> list[dict[str, str]]:
    return [row for row in race_graphs().values() if row["group"] != "kinds"]


def aimed_at(name: str, goal: float, threads: int, limit: float) -> list[str]:
    options = ["--threads", threads, "--target", goal - ROUNDING, "--time-limit", limit]
    found = [run(graph_path(name), *options, "--seed", seed) for seed in SEEDS]
    return [
        name,
        f"{goal:.6f}",
        f"{statistics.median(result['modularity'] for result in found):.6f}",
        f"{statistics.median(result['seconds']['search'] for result in found):.1f}",
        f"{sum(result['stopped'] == 'target' for result in found)} of {len(found)}",
    ]


def records(folder: Path) -> None:
    """Two threads against the best known values, and one against values far above every peer's."""
    header = ["graph", "goal", "ours", "seconds", "seeds that reach it"]
    rows = [
        aimed_at(row["graph"], float(row["best_known"]), 2, 60 if row["graph"] == "com-dblp" else 10)
        for row in social_graphs()
    ]
    publish(folder, "records", header, rows)
    beyond = [("cells-blobs", 0.8864), ("mdual", 0.9409), ("preferential", 0.3149)]
    publish(folder, "beyond", header, [aimed_at(name, goal, 1, 12) for name, goal in beyond])


def small_graphs(folder: Path) -> None:
    """The default against the best of it and of thorough, five times on each of 40 random graphs."""
    draws = random.Random(1)
    hits, times = 0, []
    for index in range(40):
        nodes = draws.randint(40, 150)
        pairs = draws.sample(list(itertools.combinations(range(nodes), 2)), int(nodes * draws.uniform(2, 6)))
        path = folder / f"small-{index}.txt"
        path.write_text("".join(f"{one} {other}\n" for one, other in pairs))
        found = [run(path, "--seed", seed) for seed in range(1, 6)]
        best = max(result["modularity"] for result in [*found, run(path, "--preset", "thorough")])
        hits += sum(result["modularity"] > best - 1e-12 for result in found)
        times += [result["seconds"]["search"] for result in found]
    row = [f"{hits} of {len(times)}", f"{statistics.median(times):.2f}", f"{max(times):.2f}"]
    publish(folder, "small", ["runs that end at the best", "median s", "slowest s"], [row])


def size(folder: Path) -> None:
    """Whole runs that end by themselves."""
    rows = []
    kinds = [name for name, row in race_graphs().items() if row["group"] == "kinds"]
    runs = [(graph_path(name), "default") for name in ("email", "pgp", "condmat2003", "com-dblp", *kinds)]
    for path, preset in [*runs, (lfr(10**5), "fast"), (lfr(10**6), "fast")]:
        found, seconds, megabytes = measured(folder, path, "--preset", preset)
        rows.append(
            [
                path.name.partition(".")[0],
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
    matrix = lfr(10**6)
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


def parquet(folder: Path) -> None:
    """Ten million edges into Python, as the least of three loads."""
    import pyarrow.csv
    import pyarrow.parquet
    from modcsa._search import prepare

    ends = Network(lfr(10**6)).edges
    rows = []
    for kind, columns in (("numbers", ends.T), ("names", np.char.add("n", ends.T.astype(str)))):
        table = pyarrow.table(dict(zip(("source", "target"), columns, strict=True)))
        paths = [folder / "edges.csv", folder / "edges.parquet"]
        pyarrow.csv.write_csv(table, paths[0], pyarrow.csv.WriteOptions(quoting_style="none"))
        pyarrow.parquet.write_table(table, paths[1])
        seconds = [min(timeit.repeat(partial(prepare, path), number=1, repeat=3)) for path in paths]
        rows.append([kind, *(f"{each:.2f}" for each in seconds)])
    publish(folder, "parquet", ["nodes", "CSV, s", "Parquet, s"], rows)


def ranks(folder: Path) -> None:
    """Two single-thread ranks against one, with no options."""
    rows = []
    for name in ("pgp", "condmat2003"):
        options = [graph_path(name), "--threads", 1, "--device", "cpu"]
        one = run(*options)["seconds"]["search"]
        two = run(*options, launcher=["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", "2"])
        seconds = two["seconds"]["search"]
        gathered = two["mpi"]["bytes_gathered"] / 1e6
        rows.append([name, f"{one:.1f}", f"{seconds:.1f}", f"{one / seconds:.2f}", f"{gathered:.1f}"])
    publish(folder, "ranks", ["graph", "1 rank, s", "2 ranks, s", "ratio", "MB gathered"], rows)


if __name__ == "__main__":
    run_parts(__doc__, [paper_targets, records, small_graphs, size, reading, parquet, ranks])
