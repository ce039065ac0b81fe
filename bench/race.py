"""The race: how soon one thread reaches what the best peer has after 30 s on one core."""

import csv
import json
import math
import os
import statistics
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
from common import Network, graph_path, parser, publish, race_graphs, run
from peers import PEERS, Curve, vieclus_works

OURS = "modcsa-gpu"
MOMENTS = (1, 3, 10, 30)
OVERTIME = 10  # Ours may run this many times as long as the peers, so that a loss has a ratio too: below 1.


def run_peer(name: str, peer: str, seconds: float, seed: int, folder: Path) -> Curve:
    """Peers take long and do not change, so their curves are kept."""
    kept = folder / "peers" / f"{Path(name).stem}, {peer}, {seconds:g} s, seed {seed}.json"
    if not kept.exists():
        curve = PEERS[peer](Network(graph_path(name)), seconds, seed)
        kept.parent.mkdir(parents=True, exist_ok=True)
        kept.write_text(json.dumps(curve))
    return [(moment, quality) for moment, quality in json.loads(kept.read_text())]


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
        OVERTIME * seconds,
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


def value_at(curves: list[Curve], moment: float) -> float:
    return statistics.median(
        max((quality for seconds, quality in curve if seconds <= moment), default=-math.inf)
        for curve in curves
    )


def moments_behind(tools: dict[str, list[Curve]]) -> list[int]:
    return [
        moment
        for moment in MOMENTS
        if value_at(tools[OURS], moment) < max(value_at(curves, moment) for curves in tools.values()) - 1e-9
    ]


def plot(results: dict[str, Any], seconds: float, path: Path) -> None:
    rows = (len(results) + 3) // 4
    figure, panels = plt.subplots(rows, 4, figsize=(15, 3 * rows), squeeze=False, layout="constrained")
    for panel in panels.flat[len(results) :]:
        panel.axis("off")
    for panel, (name, tools) in zip(panels.flat, results.items(), strict=False):
        for tool, curves in tools.items():
            for seed, curve in enumerate(curves):
                points = (
                    curve if tool == OURS or curve[-1][0] > seconds else [*curve, (seconds, curve[-1][1])]
                )
                panel.step(
                    *zip(*points, strict=True),
                    where="post",
                    color=f"C{[*PEERS, OURS].index(tool)}",
                    marker="o",
                    markersize=2.5,
                    label=None if seed else tool,
                )
        top = max(final(curves) for curves in tools.values())
        panel.set(
            title=name, xscale="log", xlabel="seconds", ylabel="modularity", ylim=(top - 0.012, top + 0.002)
        )
    figure.legend(*panels.flat[len(results) - 1].get_legend_handles_labels(), loc="lower right")
    figure.savefig(path, dpi=70)


def race(name: str, arguments: Any, pool: ProcessPoolExecutor) -> dict[str, list[Curve]]:
    seconds, folder = arguments.seconds, arguments.output
    tools: dict[str, list[Curve]] = {}
    listed = race_graphs().get(name, {}).get("vieclus") if "MODCSA_DATA_DIR" in os.environ else None
    if listed and not vieclus_works() and seconds == 30:
        tools["VieClus"] = [[(seconds, float(listed) - 5e-7)]]  # The lowest value that rounds to it.
    with_vieclus = vieclus_works() and not Network(graph_path(name)).weighted
    pending = {
        peer: [
            pool.submit(run_peer, name, peer, seconds, seed + 1, folder)
            for seed in range(
                arguments.minor_seeds if peer in ("leidenalg", "NetworKit PLM") else arguments.peer_seeds
            )
        ]
        for peer in PEERS
        if peer != "VieClus" or with_vieclus
    }
    tools |= {peer: [job.result() for job in jobs] for peer, jobs in pending.items() if jobs}
    goal = max(map(final, tools.values()))
    jobs = [pool.submit(run_ours, name, seconds, seed + 1, goal, folder) for seed in range(arguments.seeds)]
    return tools | {OURS: [job.result() for job in jobs]}


def seconds_to_goal(tools: dict[str, list[Curve]]) -> float:
    goal = max(final(curves) for tool, curves in tools.items() if tool != OURS)
    return statistics.median(
        min((seconds for seconds, quality in curve if quality >= goal - 1e-9), default=math.inf)
        for curve in tools[OURS]
    )


def summary(ratios: dict[str, float]) -> str:
    mean = statistics.geometric_mean(ratios.values()) if all(ratios.values()) else 0
    worst = min(ratios, key=lambda name: ratios[name])
    return f"geometric mean {mean:.0f}, worst {ratios[worst]:.3g} ({worst})"


def main() -> None:
    options = parser(__doc__)
    options.add_argument("graphs", nargs="*", help="names or paths [all 26 of the targets.tsv files]")
    options.add_argument("--seconds", type=float, default=30)
    options.add_argument("--seeds", type=int, default=5, help="of this program")
    options.add_argument("--peer-seeds", type=int, default=3, help="of VieClus, igraph and libreville")
    options.add_argument("--minor-seeds", type=int, default=3, help="of leidenalg and NetworKit")
    options.add_argument("--jobs", type=int, default=1, help="runs at a time, for every tool alike")
    arguments = options.parse_args()
    folder = arguments.output
    folder.mkdir(parents=True, exist_ok=True)
    os.environ["OMP_NUM_THREADS"] = "1"
    with ProcessPoolExecutor(arguments.jobs) as pool:
        results = {Path(name).stem: race(name, arguments, pool) for name in arguments.graphs or race_graphs()}
    (folder / "race.json").write_text(json.dumps(results))
    plot(results, arguments.seconds, folder / "race.png")

    ratios = {name: arguments.seconds / seconds_to_goal(tools) for name, tools in results.items()}
    rows = [
        [
            name,
            *(f"{final(tools[peer]):.6f}" if peer in tools else "" for peer in PEERS),
            f"{seconds_to_goal(tools):.3f}",
            f"{ratios[name]:.{0 if ratios[name] >= 10 else 1}f}",
            ", ".join(f"{moment} s" for moment in moments_behind(tools)),
        ]
        for name, tools in results.items()
    ]
    notes = [f"Medians over seeds. All: {summary(ratios)}."]
    for group in [] if arguments.graphs else ["kinds", "social"]:
        members = {name: ratios[name] for name, row in race_graphs().items() if row["group"] == group}
        notes.append(f"Group {group}: {summary(members)}.")
    if not vieclus_works():
        notes.append("VieClus does not run on this processor, so its values are those of targets.tsv.")
    header = ["graph", *PEERS, "our seconds", f"{arguments.seconds:g} s / ours", "behind a peer at"]
    publish(folder, "race", header, rows, "\n".join(notes))


if __name__ == "__main__":
    main()
