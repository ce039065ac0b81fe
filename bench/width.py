"""Width: how much faster a run is on two threads, and in a replay on more cores.

The replay of the default search takes each task's time from a run on one core, and schedules the tasks by the
program's own rule. Cores without a task share the loops of those that run, part by part. The replay of one
Leiden run, from file to file, has only loops. Whatever lies outside those counts as serial. Both leave out
the contention for memory, and the first the work that runs ahead past the end of the search.
"""

import heapq
import json
import statistics
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from common import PROGRAM, graph_path, measured, parser, publish, run

SECONDS_TO_SHARE_LOOP = 5e-6  # The pool's threads spin between loops, so none has to be woken.


def replay_loops(seconds: float, loops: list[list[float]], cores: int) -> float:
    """Each part of a loop goes to the core that is free first."""
    for parts in loops if cores > 1 else []:
        ends = [0.0] * cores
        for part in parts:
            heapq.heapreplace(ends, ends[0] + part)
        seconds += max(ends) - sum(parts) + SECONDS_TO_SHARE_LOOP
    return seconds


@dataclass(eq=False)
class Span:
    """A task, or the host's work between tasks."""

    seconds: float
    loops: list[list[float]]
    waits: list["Span"]
    times: dict[int, float] = field(default_factory=dict)

    def time_on(self, cores: int) -> float:
        if cores not in self.times:
            self.times[cores] = replay_loops(self.seconds, self.loops, cores)
        return self.times[cores]


def spans_of(timeline: Any, with_loops: bool) -> list[Span]:
    """In the one-thread order. Tasks in a row wait for the same spans, and the next span for all of them."""
    spans: list[Span] = []
    last: dict[int, list[Span]] = {}
    before_tasks: dict[int, list[Span]] = {}
    for colony, task, seconds, loops in timeline["spans"]:
        if colony not in last:
            last[colony] = [span for child in timeline["waits"][colony] for span in last[child]]
        in_a_row = task and colony in before_tasks
        if task:
            waits = before_tasks.setdefault(colony, last[colony])
        else:
            waits = last[colony]
            before_tasks.pop(colony, None)
        spans.append(Span(seconds, loops if with_loops else [], waits))
        last[colony] = [*(last[colony] if in_a_row else []), spans[-1]]
    return spans


def replay(timeline: Any, cores: int, with_loops: bool = True) -> float:
    waiting = spans_of(timeline, with_loops)
    now = float(timeline["seconds"] - sum(span.seconds for span in waiting))
    left: dict[Span, float] = {}  # The part of each running span.
    ended: set[Span] = set()
    while waiting or left:
        for span in [span for span in waiting if ended.issuperset(span.waits)][: cores - len(left)]:
            waiting.remove(span)
            left[span] = 1
        each = cores // len(left)
        first = min(left, key=lambda span: left[span] * span.time_on(each))
        step = left.pop(first) * first.time_on(each)
        left = {span: part - step / span.time_on(each) for span, part in left.items()}
        ended.add(first)
        now += step
    return now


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
        timeline["seconds"] / replay_loops(timeline["seconds"], timeline["loops"], count)
        for timeline, count in zip(timelines, cores, strict=True)
    ]
    return [one_seconds, one_seconds / two_seconds, *gains, 1]


def measure(name: str, seed: int, cores: list[int]) -> list[float]:
    one, two = (
        run(graph_path(name), "--device", "cpu", "--threads", count, "--seed", seed) for count in (1, 2)
    )
    timeline = timeline_of(graph_path(name), seed, max(cores))
    if not one["modularity"] == two["modularity"] == timeline["modularity"]:
        raise SystemExit(f"{name}: more threads give another answer")
    times = [two["seconds"]["search"], *(replay(timeline, count) for count in cores)]
    times.append(replay(timeline, max(cores), with_loops=False))
    return [one["seconds"]["search"], *(one["seconds"]["search"] / time for time in times)]


def main() -> None:
    options = parser(__doc__)
    options.add_argument("graphs", nargs="*", default=["condmat2003", "cells-cns", "com-dblp"])
    options.add_argument("--leiden", nargs="*", default=["lfr-1000000"], help="graphs for one partition")
    options.add_argument("--seeds", type=int, default=3)
    options.add_argument("--cores", type=int, nargs="+", default=[2, 4, 16])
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
        "the last, by tasks alone",
    ]
    publish(arguments.output, "width", header, rows, "Speed beside one thread's. Medians over seeds.")


if __name__ == "__main__":
    main()
