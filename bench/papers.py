"""Reproduces the four papers under --preset paper, beside their published figures."""

import statistics
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
from common import generate, graph_path, parser, publish, run

# Lee, Gross and Lee, Tables II and III: CSA's maximum, SA's maximum and mean, and the proven optimum.
# Then our runs of each.
MOD_CSA = {
    "dolphins": ("0.52852", "0.52852 / 0.52507", "0.5285", 20, 4),
    "lesmis": ("0.56001", "0.56001 / 0.55194", "0.5600", 20, 4),
    "polbooks": ("0.52724", "0.52724 / 0.52723", "0.5272", 20, 2),
    "football": ("0.60457", "0.60457 / 0.60457", "0.6046", 20, 2),
    "jazz": ("0.44514", "0.44487 / 0.44477", "", 20, 1),
    "usair97": ("0.36824", "0.35376 / 0.34787", "0.3682", 20, 1),
    "netscience_main": ("0.84859", "0.84383 / 0.83544", "0.8486", 20, 1),
    "celegans": ("0.45325", "0.45212 / 0.44927", "", 10, 1),
    "s838": ("0.81936", "0.81871 / 0.80812", "0.8194", 20, 1),
    "email": ("0.58283", "0.58198 / 0.58015", "", 5, 0),
}
# Cavallaro and others: Opt-IA's best and mean of ten runs, and Louvain.
OPT_IA = {
    "karate": ("0.4198 / 0.4198", "0.4156"),
    "dolphins": ("0.5285 / 0.5275", "0.5188"),
    "ukfaculty": ("0.4488 / 0.4488", "0.4488"),
    "lesmis": ("0.5600 / 0.5584", "0.5583"),
    "huckleberry69": ("0.5346 / 0.5334", "0.5346"),
}
# Rosen's block models: nodes, edges, planted and found modularity. The paper does not give every model's
# blocks, so equal blocks of our choosing match its nodes, edges and planted modularity.
ROSEN = [
    (44, 549, 0.3029, 0.2717, 2),
    (97, 991, 0.4293, 0.3139, 4),
    (409, 1855, 0.7449, 0.4580, 16),
    (1421, 26891, 0.7327, 0.4045, 20),
]


def as_published(path: Path, method: str, *more: object) -> Any:
    return run(path, "--method", method, "--preset", "paper", "--threads", 1, "--device", "cpu", *more)


def spread(name: str, method: str, runs: int) -> list[object]:
    if runs == 0:
        return [0, "", ""]
    found = as_published(graph_path(name), method, "--runs", runs)
    mean = found["runs"]["mean"] if runs > 1 else found["modularity"]
    return [runs, f"{found['modularity']:.5f} / {mean:.5f}", f"{found['evaluations'] / runs:.2g}"]


def mod_csa(folder: Path, pool: ThreadPoolExecutor, more_runs: int) -> None:
    def row(name: str) -> list[object]:
        csa, sa, optimum, csa_runs, sa_runs = MOD_CSA[name]
        return [
            name,
            optimum,
            csa,
            *spread(name, "csa", csa_runs + more_runs),
            sa,
            *spread(name, "sa", sa_runs + more_runs),
        ]

    ours = ["runs", "our max / mean", "evaluations a run"]
    publish(
        folder,
        "mod_csa",
        ["graph", "optimum", "CSA, published", *ours, "SA, published max / mean", *ours],
        pool.map(row, MOD_CSA),
    )


def opt_ia(folder: Path, pool: ThreadPoolExecutor) -> None:
    def row(name: str) -> list[object]:
        return [
            name,
            OPT_IA[name][0],
            spread(name, "optia", 10)[1],
            OPT_IA[name][1],
            spread(name, "louvain", 10)[1],
        ]

    header = ["graph", "Opt-IA, published max / mean", "ours", "Louvain, published", "ours"]
    publish(folder, "opt_ia", header, pool.map(row, OPT_IA), "Ten runs for each of our cells.")


def mean_field(folder: Path, pool: ThreadPoolExecutor) -> None:
    methods: dict[str, list[Any]] = {
        "mean field": ["meanfield"],
        "Gibbs": ["gibbs"],
        "spectral + KL": ["spectral"],
        "spectral": ["spectral", "--kernighan-lin", 0],
    }
    fractions = [step / 10 for step in range(1, 11)]

    def means(f: float) -> dict[str, list[float]]:
        paths = [
            generate(folder / f"planted-{f}-{seed}.mtx", "planted", "-f", f, "--seed", seed)
            for seed in range(1, 21)
        ]
        found = {name: [as_published(path, *method) for path in paths] for name, method in methods.items()}
        return {
            name: [
                statistics.mean(result[key] for result in results) for key in ("modularity", "communities")
            ]
            for name, results in found.items()
        }

    points = list(pool.map(means, fractions))
    figure, panels = plt.subplots(1, 2, figsize=(10, 3.6), layout="constrained")
    for index, label in enumerate(["modularity", "communities"]):
        for name in methods:
            panels[index].plot(fractions, [point[name][index] for point in points], marker="o", label=name)
        panels[index].set(xlabel="f", ylabel=label)
    panels[0].plot(fractions, [1 / (1 + 4 * f) - 0.2 for f in fractions], "k:", label="planted")
    panels[0].legend()
    figure.savefig(folder / "mean_field.png", dpi=80)
    rows = [
        [f, f"{1 / (1 + 4 * f) - 0.2:.4f}", *(f"{q:.4f} ({count:.1f})" for q, count in point.values())]
        for f, point in zip(fractions, points, strict=True)
    ]
    publish(
        folder,
        "mean_field",
        ["f", "planted", *methods],
        rows,
        "Mean modularity (communities) over 20 graphs of 5 groups of 100, p = 0.1.",
    )


def rosen(folder: Path) -> None:
    rows = []
    for nodes, edges, planted, published, blocks in ROSEN:
        size = round(nodes / blocks)
        inside = edges * (planted + 1 / blocks)
        p = min(1.0, inside / (blocks * size * (size - 1) / 2))
        f = (edges - inside) / (size * size * blocks * (blocks - 1) / 2) / p
        path = generate(
            folder / f"rosen-{nodes}.mtx", "planted", "--groups", blocks, "--size", size, "-p", p, "-f", f
        )
        truth, found = (
            run("evaluate", path, path.with_suffix(".tsv")),
            as_published(path, "sa-centroid", "--runs", 5),
        )
        rows.append(
            [
                nodes,
                edges,
                f"{planted} / {published}",
                blocks,
                f"{truth['modularity']:.4f} / {found['runs']['mean']:.4f}",
                found["communities"],
            ]
        )
    publish(
        folder,
        "rosen",
        [
            "nodes",
            "edges",
            "published: planted / found",
            "our blocks",
            "ours: planted / found",
            "communities",
        ],
        rows,
        "Means of five runs.",
    )


if __name__ == "__main__":
    command_line = parser(__doc__)
    command_line.add_argument("--jobs", type=int, default=2)
    command_line.add_argument(
        "--more-runs", type=int, default=0, help="added to every row of Mod-CSA's tables"
    )
    arguments = command_line.parse_args()
    with ThreadPoolExecutor(arguments.jobs) as workers:
        opt_ia(arguments.output, workers)
        mean_field(arguments.output, workers)
        rosen(arguments.output)
        mod_csa(arguments.output, workers, arguments.more_runs)
