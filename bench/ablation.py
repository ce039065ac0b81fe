"""The race with each rule of the search taken out in turn, and with the last release.

The goal is the best peer's value in targets.tsv. The variants take turns, so that a busy machine slows all
alike.
"""

import csv
import itertools
import math
import statistics
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from common import LAST_RELEASE, PROGRAM, graph_path, parser, publish, race_graphs, released, run

ABLATED = PROGRAM.with_name("modcsa-ablated")
WHOLE, EARLIER = "nothing", "last release"


def goal_of(name: str) -> float:
    row = race_graphs()[name]
    # The lowest value that rounds to it.
    return max(float(row.get(peer) or 0) for peer in ("vieclus", "leiden", "libreville")) - 5e-7


def seconds_of(rule: str, name: str, seed: int, limit: float, folder: Path) -> float:
    """A run that does not reach the goal counts as twice the limit."""
    path, goal = graph_path(name), goal_of(name)
    if rule != EARLIER:
        printed = subprocess.check_output(list(map(str, [ABLATED, rule, path, seed, goal, limit])))
        return min(float(printed), 2 * limit)
    trace = folder / f"{name}-{seed}.csv"
    options = ["--threads", 1, "--seed", seed, "--target", goal, "--time-limit", limit, "--trace", trace]
    run(path, *options, program=released(LAST_RELEASE))
    points = csv.DictReader(trace.read_text().splitlines())
    return min([2 * limit, *(float(row["seconds"]) for row in points if float(row["modularity"]) >= goal)])


def main() -> None:
    options = parser(__doc__)
    options.add_argument("graphs", nargs="*", default=[], help="names [all of the race]")
    options.add_argument("--rule", action="append", help="to take out, or 'last release' [each in turn]")
    options.add_argument("--seeds", type=int, default=3)
    options.add_argument("--seconds", type=float, default=10)
    options.add_argument("--jobs", type=int, default=1)
    chosen = options.parse_args()
    chosen.output.mkdir(parents=True, exist_ok=True)
    every_rule = [EARLIER, *subprocess.check_output([ABLATED], text=True).splitlines()]
    rules = list(dict.fromkeys([WHOLE, *(chosen.rule or every_rule)]))
    names, seeds = chosen.graphs or list(race_graphs()), range(1, chosen.seeds + 1)
    if EARLIER in rules:
        released(LAST_RELEASE)
    runs = list(itertools.product(names, seeds, rules))
    with ThreadPoolExecutor(chosen.jobs) as pool:
        timed = pool.map(lambda one: seconds_of(one[2], one[0], one[1], chosen.seconds, chosen.output), runs)
        seconds = dict(zip(runs, timed, strict=True))

    def median(name: str, rule: str) -> float:
        return statistics.median(seconds[name, seed, rule] for seed in seeds)

    rows = []
    for rule in rules[1:]:
        logs = [
            math.log(seconds[name, seed, rule] / seconds[name, seed, WHOLE])
            for name in names
            for seed in seeds
        ]
        error = statistics.stdev(logs) / math.sqrt(len(logs))
        worst = max(names, key=lambda name: median(name, rule) / median(name, WHOLE))
        slowest = f"{worst}, {median(worst, rule) / median(worst, WHOLE):.1f}"
        rows.append([rule, f"{math.exp(statistics.mean(logs)):.2f} ± {error:.2f}", slowest])
    header = ["without", "time beside the whole search's", "slowed most"]
    publish(chosen.output, "ablation", header, rows, "Geometric means, with their standard errors.")
    medians = [[name, *(f"{median(name, rule):.2f}" for rule in rules)] for name in names]
    publish(chosen.output, "ablation-graphs", ["median s without", *rules], medians)


if __name__ == "__main__":
    main()
