"""The race: how soon one thread reaches what the best peer has after 30 s on one core."""

import csv
import json
import os
import statistics
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
from common import Network, graph_path, parser, publish, run, targets
from peers import PEERS, Curve

OURS = "modcsa-gpu"


def run_peer(name: str, peer: str, seconds: float, seed: int) -> Curve:
    return PEERS[peer](Network(graph_path(name)), seconds, seed)


def run_ours(name: str, seconds: float, seed: int, goal: float, folder: Path) -> Curve:
    trace = folder / f"{Path(name).stem}-{seed}.csv"
    found = run(
        graph_path(name),
        "--device",
        "cpu",
        "--threads",
        1,
        "--seed",
        seed,
        "--time-limit",
        seconds,
        "--target",
        goal - 1e-12,
        "--trace",
        trace,
    )
    curve = [
        (float(row["seconds"]), float(row["modularity"]))
        for row in csv.DictReader(trace.read_text().splitlines())
    ]
    if abs(Network(graph_path(name)).modularity(found["membership"]) - curve[-1][1]) > 1e-9:
        raise SystemExit(f"{name}: the reported modularity is wrong")
    return curve


def final(curves: list[Curve]) -> float:
    return statistics.median(curve[-1][1] for curve in curves)


def plot(results: dict[str, Any], seconds: float, path: Path) -> None:
    rows = (len(results) + 3) // 4
    figure, panels = plt.subplots(rows, 4, figsize=(15, 3 * rows), squeeze=False, layout="constrained")
    for panel in panels.flat[len(results) :]:
        panel.axis("off")
    for panel, (name, tools) in zip(panels.flat, results.items(), strict=False):
        for index, (tool, curves) in enumerate(tools.items()):
            for seed, curve in enumerate(curves):
                points = (
                    curve if tool == OURS or curve[-1][0] > seconds else [*curve, (seconds, curve[-1][1])]
                )
                panel.step(
                    *zip(*points, strict=True),
                    where="post",
                    color=f"C{index}",
                    marker="o",
                    markersize=2.5,
                    label=None if seed else tool,
                )
        top = max(final(curves) for curves in tools.values())
        panel.set(
            title=name, xscale="log", xlabel="seconds", ylabel="modularity", ylim=(top - 0.012, top + 0.002)
        )
    figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="lower right")
    figure.savefig(path, dpi=70)


def main() -> None:
    options = parser(__doc__)
    options.add_argument(
        "graphs", nargs="*", help="names or paths [those of targets.tsv with a vieclus value]"
    )
    options.add_argument("--seconds", type=float, default=30)
    options.add_argument("--seeds", type=int, default=5, help="of this program")
    options.add_argument("--peer-seeds", type=int, default=3)
    options.add_argument("--jobs", type=int, default=1, help="runs at a time, for every tool alike")
    options.add_argument(
        "--peers-from", type=Path, help="an earlier race.json of this machine, in place of the peers"
    )
    arguments = options.parse_args()
    earlier = json.loads(arguments.peers_from.read_text()) if arguments.peers_from else {}
    names = arguments.graphs or [row["graph"] for row in targets() if row["vieclus"]]
    seconds, folder = arguments.seconds, arguments.output
    folder.mkdir(parents=True, exist_ok=True)
    os.environ["OMP_NUM_THREADS"] = "1"

    results: dict[str, Any] = {}
    rows, speedups = [], []
    with ProcessPoolExecutor(arguments.jobs) as pool:
        for name in names:
            if earlier:
                tools = {peer: earlier[Path(name).stem][peer] for peer in PEERS}
            else:
                seeds = range(1, arguments.peer_seeds + 1)
                pending = {
                    peer: [pool.submit(run_peer, name, peer, seconds, seed) for seed in seeds]
                    for peer in PEERS
                }
                tools = {peer: [job.result() for job in jobs] for peer, jobs in pending.items()}
            winner = max(tools, key=lambda peer: final(tools[peer]))
            goal = final(tools[winner])
            jobs = [
                pool.submit(run_ours, name, seconds, seed, goal, folder)
                for seed in range(1, arguments.seeds + 1)
            ]
            tools[OURS] = [job.result() for job in jobs]
            results[Path(name).stem] = tools
            reached = statistics.median(
                curve[-1][0] if curve[-1][1] >= goal - 1e-9 else float("inf") for curve in tools[OURS]
            )
            speedups.append(seconds / reached)
            last_gain = (
                ""
                if winner == "VieClus"
                else f", {statistics.median(curve[-1][0] for curve in tools[winner]):.1f} s"
            )
            rows.append(
                [
                    Path(name).stem,
                    *(f"{final(tools[peer]):.6f}" for peer in PEERS),
                    winner + last_gain,
                    f"{reached:.3f}",
                    f"{speedups[-1]:.0f}",
                ]
            )
            (folder / "race.json").write_text(json.dumps(results))
    plot(results, seconds, folder / "race.png")
    mean = statistics.geometric_mean(speedups) if all(speedups) else 0
    header = ["graph", *PEERS, "best peer, and its last gain", "our seconds", f"{seconds:g} s / ours"]
    publish(
        folder, "race", header, rows, f"Medians over seeds. Geometric mean of the last column: {mean:.0f}."
    )


if __name__ == "__main__":
    main()
