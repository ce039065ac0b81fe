"""Width: how much faster the default search runs on two threads, and in a replay on more cores.

The replay takes each task's time from a one-thread run, and schedules the tasks by the program's own rule.
Whatever lies outside the tasks counts as serial. It leaves out the contention for memory, and the work
that runs ahead past the end of the search.
"""

import heapq
import json
import statistics
import subprocess
from dataclasses import dataclass, field
from typing import Any

from common import PROGRAM, graph_path, parser, publish, run

COLONIES_AHEAD_FOR_EACH_CORE = 4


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


def measure(name: str, seed: int, cores: list[int]) -> list[float]:
    command = [str(PROGRAM.with_name("modcsa-timeline")), str(graph_path(name)), str(seed)]
    timeline = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    two = run(graph_path(name), "--device", "cpu", "--threads", 2, "--seed", seed)
    if two["modularity"] != timeline["modularity"]:
        raise SystemExit(f"{name}: two threads give another answer")
    one = timeline["seconds"]
    return [one, one / two["seconds"]["search"], *(one / replay(timeline, count) for count in cores)]


def main() -> None:
    options = parser(__doc__)
    options.add_argument("graphs", nargs="*", default=["condmat2003", "cells-cns", "com-dblp"])
    options.add_argument("--seeds", type=int, default=3)
    options.add_argument("--cores", type=int, nargs="+", default=[2, 4, 16, 64])
    arguments = options.parse_args()
    rows = []
    for name in arguments.graphs:
        runs = [measure(name, seed + 1, arguments.cores) for seed in range(arguments.seeds)]
        rows.append([name, *(f"{statistics.median(column):.2f}" for column in zip(*runs, strict=True))])
    header = [
        "graph",
        "one thread, s",
        "two threads",
        *(f"{count} cores, replayed" for count in arguments.cores),
    ]
    publish(arguments.output, "width", header, rows, "Speed beside one thread's. Medians over seeds.")


if __name__ == "__main__":
    main()
