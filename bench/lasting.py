"""--previous beside fresh runs, --min-size beside leidenalg, and --significance."""

import random
from collections import Counter
from pathlib import Path
from typing import Any

from common import Network, graph_path, publish, run, run_parts

Edges = list[tuple[int, int]]


def a_day_later(edges: Edges, draws: random.Random) -> Edges:
    """One edge in a hundred gives way to a random one. A fifth of those lead to a new node."""
    draws.shuffle(edges)
    count = len(edges) // 100
    nodes = sorted({node for edge in edges for node in edge})
    newcomers = range(nodes[-1] + 1, nodes[-1] + 1 + count // 5)
    heads = [*newcomers, *draws.choices(nodes, k=count - len(newcomers))]
    return sorted({*edges[count:], *((draws.choice(nodes), head) for head in heads)})


def search(edges: Edges, folder: Path, output: str, *options: object) -> Any:
    (folder / "today.txt").write_text("".join(f"{one} {other}\n" for one, other in edges))
    return run(folder / "today.txt", "-o", folder / output, *options)


def updates(folder: Path) -> None:
    rows = []
    previous = ["--previous", folder / "kept.tsv"]
    for name in ("pgp", "cond-mat-2005"):
        draws = random.Random(1)
        edges: Edges = [(one, other) for one, other in Network(graph_path(name)).edges.tolist()]
        search(edges, folder, "kept.tsv")
        rows.append([name, 0, search(edges, folder, "same.tsv", *previous)["changes"]["moved"], "", ""])
        for day in range(1, 31):
            edges = a_day_later(edges, draws)
            kept = search(edges, folder, "kept.tsv", *previous)
            if day not in (1, 30):
                continue
            fresh = search(edges, folder, "fresh.tsv")
            moved = kept["changes"]["moved"] / (kept["graph"]["nodes"] - kept["changes"]["added"])
            time = kept["seconds"]["search"] / fresh["seconds"]["search"]
            rows.append(
                [name, day, f"{moved:.1%}", f"{fresh['modularity'] - kept['modularity']:.5f}", f"{time:.2f}"]
            )
    publish(folder, "updates", ["graph", "day", "nodes moved", "below a fresh run", "time beside it"], rows)


def least_size(folder: Path) -> None:
    """The values are those of leidenalg 0.12's min_comm_size."""
    rows = []
    for name, least, peer in (
        ("football", 16, "0.584424"),
        ("netscience_main", 30, "0.824277"),
        ("pgp", 100, "0.877999"),
        ("condmat2003", 300, "0.715596"),
        ("email", 100, ""),
    ):
        found = run(graph_path(name), "--min-size", least)
        ours = Network(graph_path(name)).modularity(found["membership"])
        smallest = min(Counter(found["membership"]).values())
        rows.append([name, least, peer, f"{ours:.6f}", smallest, f"{found['seconds']['search']:.1f}"])
    publish(folder, "least_size", ["graph", "`--min-size`", "leidenalg", "ours", "smallest", "seconds"], rows)


def significance(folder: Path) -> None:
    football = run(graph_path("football"), "--significance", 99)["significance"]
    draws = random.Random(1)
    low = 0
    for _ in range(200):
        edges = [(one, other) for one in range(60) for other in range(one) if draws.random() < 0.1]
        low += (
            search(edges, folder, "random.tsv", "--preset", "fast", "--significance", 99)["significance"]["p"]
            <= 0.05
        )
    row = [football["p"], f"{football['z']:.0f}", f"{low} of 200"]
    publish(folder, "significance", ["football, p", "football, z", "random graphs with p ≤ 0.05"], [row])


if __name__ == "__main__":
    run_parts(__doc__, [updates, least_size, significance])
