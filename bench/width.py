"""Width: how much faster a run is on two threads, and in a replay on more cores.

The replay of the default search takes each task's time from a one-thread run, and schedules the tasks by the
program's own rule. That of one Leiden run, from file to file, does the same with the parts of its loops.
Whatever lies outside those counts as serial. Both leave out the contention for memory, and the first the work
that runs ahead past the end of the search.
"""

import heapq
import json
import statistics
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from common import PROGRAM, graph_path, measured, parser, publish, run

COLONIES_AHEAD_FOR_EACH_CORE = 4
SECONDS_TO_SHARE_LOOP = 5e-6  # The pool's threads spin between loops, so none has to be woken.


@dataclass
class Colony:
    """Its stages run in turn, and the parts of a stage side by side."""

    waits: list[int]
    stages: list[list[float]] = field(default_factory=list)
    running: int = 0


def colonies_of(timeline: Any) -> list[Colony]:
    colonies = [Colony(waits) for waits in timeline["waits"]]
    after_task = [False] * len(colonies)
    for number, task, seconds in timeline["spans"]:
        if not (task and after_task[number]):
            colonies[number].stages.append([])
        colonies[number].stages[-1].append(seconds)
        after_task[number] = task
    return colonies


def replay(timeline: Any, cores: int) -> float:
    colonies = colonies_of(timeline)
    now = float(timeline["seconds"] - sum(seconds for _, _, seconds in timeline["spans"]))
    busy: list[tuple[float, int]] = []
    head = 0
    while head < len(colonies):
        for number in range(head, min(head + COLONIES_AHEAD_FOR_EACH_CORE * cores, len(colonies))):
            colony = colonies[number]
            if not colony.stages or any(colonies[other].stages for other in colony.waits):
                continue
            while colony.stages[0] and len(busy) < cores:
                heapq.heappush(busy, (now + colony.stages[0].pop(0), number))
                colony.running += 1
        if busy:
            now, number = heapq.heappop(busy)
            colony = colonies[number]
            colony.running -= 1
            if colony.running == 0 and not colony.stages[0]:
                colony.stages.pop(0)
        while head < len(colonies) and not colonies[head].stages:
            head += 1
    return now


def replay_loops(timeline: Any, cores: int) -> float:
    """Each part of a loop goes to the core that is free first."""
    seconds = float(timeline["seconds"])
    for parts in timeline["loops"]:
        ends = [0.0] * cores
        for part in parts:
            heapq.heapreplace(ends, ends[0] + part)
        seconds += max(ends) - sum(parts) + SECONDS_TO_SHARE_LOOP
    return seconds


def timeline_of(*arguments: object) -> Any:
    command = [PROGRAM.with_name("modcsa-timeline"), *arguments]
    return json.loads(subprocess.run(list(map(str, command)), check=True, stdout=subprocess.PIPE).stdout)


def measure_leiden(folder: Path, path: Path, seed: int, cores: list[int]) -> list[float]:
    options = [path, "--method", "leiden", "--device", "cpu", "--seed", seed]
    (one, one_seconds, _), (two, two_seconds, _) = (
        measured(folder, *options, "--threads", count) for count in (1, 2)
    )
    timelines = [timeline_of(path, seed, count, folder / "partition.tsv") for count in cores]
    if any(other["modularity"] != one["modularity"] for other in [two, *timelines]):
        raise SystemExit(f"{path}: more threads give another answer")
    gains = [
        timeline["seconds"] / replay_loops(timeline, count)
        for timeline, count in zip(timelines, cores, strict=True)
    ]
    return [one_seconds, one_seconds / two_seconds, *gains]


def measure(name: str, seed: int, cores: list[int]) -> list[float]:
    timeline = timeline_of(graph_path(name), seed)
    two = run(graph_path(name), "--device", "cpu", "--threads", 2, "--seed", seed)
    if two["modularity"] != timeline["modularity"]:
        raise SystemExit(f"{name}: two threads give another answer")
    one = timeline["seconds"]
    return [one, one / two["seconds"]["search"], *(one / replay(timeline, count) for count in cores)]


def main() -> None:
    options = parser(__doc__)
    options.add_argument("graphs", nargs="*", default=["condmat2003", "cells-cns", "com-dblp"])
    options.add_argument("--leiden", nargs="*", default=["lfr-1000000"], help="graphs for one partition")
    options.add_argument("--seeds", type=int, default=3)
    options.add_argument("--cores", type=int, nargs="+", default=[2, 4, 16, 64])
    arguments = options.parse_args()
    arguments.output.mkdir(parents=True, exist_ok=True)
    seeds = range(1, arguments.seeds + 1)
    runs = {name: [measure(name, seed, arguments.cores) for seed in seeds] for name in arguments.graphs}
    for name in arguments.leiden:
        path = graph_path(name)
        runs[f"{name} `--method leiden`"] = [
            measure_leiden(arguments.output, path, seed, arguments.cores) for seed in seeds
        ]
    rows = [
        [name, *(f"{statistics.median(column):.2f}" for column in zip(*samples, strict=True))]
        for name, samples in runs.items()
    ]
    header = [
        "graph",
        "one thread, s",
        "two threads",
        *(f"{count} cores, replayed" for count in arguments.cores),
    ]
    publish(arguments.output, "width", header, rows, "Speed beside one thread's. Medians over seeds.")


if __name__ == "__main__":
    main()
