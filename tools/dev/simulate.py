"""Runs a build for the GPU simulator beside the CPU: for races, equal answers and projected times."""

import argparse
import itertools
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

GPU_METHODS = ("csa", "optia", "meanfield", "sa", "louvain", "leiden")
KINDS = ("plain", "weighted", "directed")
FLAGS = {"directed": "--directed", "signed": "--negatives signed --max-size 50 --max-communities 7"}
SHORT = {"csa": "--colonies 2", "optia": "--evaluations 200", "meanfield": "--steps 20"}
PROJECTED = (
    "pgp",
    "condmat2003 --colonies 16",
    "com-dblp --method leiden",
    "lfr-300000 --method leiden",
)


class Simulator:
    def __init__(self, program: Path, folder: Path) -> None:
        self.program = program
        self.folder = folder
        self.numbers = itertools.count()

    def call(self, arguments: Sequence[object], **settings: object) -> str:
        environment = os.environ | {f"GPU_SIM_{key.upper()}": str(value) for key, value in settings.items()}
        command = [str(self.program), *map(str, arguments)]
        done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            sys.exit(f"{' '.join(command)} failed with {settings}:\n{done.stdout[-2000:]}{done.stderr}")
        return done.stdout

    def search(self, arguments: Sequence[object], **settings: object) -> Any:
        """The JSON, and the bytes of the partition's file as "labels"."""
        path = self.folder / f"{next(self.numbers)}.labels"
        found = json.loads(self.call([*arguments, "--threads", 1, "--json", "-o", path], **settings))
        return found | {"labels": path.read_bytes()}

    def on_cpu(self, arguments: Sequence[object]) -> Any:
        return self.search([*arguments, "--device", "cpu"])

    def on_gpu(self, arguments: Sequence[object], **settings: object) -> Any:
        """The simulator's report. Ends the script unless the partition is the CPU's."""
        path = self.folder / f"report-{next(self.numbers)}.json"
        found = self.search([*arguments, "--device", 0, "--require-gpu"], report=path, **settings)
        report = json.loads(path.read_text())
        if found["labels"] != self.on_cpu(arguments)["labels"] or report["launches"] == 0:
            sys.exit(f"{arguments} with {settings}: the partitions differ, or nothing was launched")
        return report | {"read": found["seconds"]["read"]}

    def graph(self, kind: str) -> list[object]:
        """Eight loose groups and a hub, with the options to read them."""
        draws = random.Random(kind)
        edges = {(0, node) for node in range(1, 320, 3)}
        while len(edges) < 1300:
            one = draws.randrange(320)
            other = draws.randrange(one % 8, 320, 8) if draws.random() < 0.6 else draws.randrange(320)
            if one < other or (one > other and kind == "directed"):
                edges.add((one, other))
        weight = {
            edge: f" {draws.uniform(0.1, 5):.3f}" if kind == "weighted" else "" for edge in sorted(edges)
        }
        if kind == "signed":
            weight = {edge: draws.choice([" 1", " 1", " -1"]) for edge in weight}
        path = self.folder / f"{kind}-{next(self.numbers)}.txt"
        path.write_text("".join(f"{one} {other}{text}\n" for (one, other), text in weight.items()))
        return [path, *FLAGS.get(kind, "").split()]

    def compare(self, method: str, kind: str, schedule: int) -> str:
        options = ["--method", method, "--preset", "fast", *SHORT.get(method, "").split()]
        report = self.on_gpu([*self.graph(kind), *options], seed=schedule, races=1)
        return f"{method}, {kind}, schedule {schedule}: equal, no race, {report['launches']} launches"

    def cpu_seconds(self, arguments: Sequence[object]) -> float:
        return statistics.median(float(self.on_cpu(arguments)["seconds"]["search"]) for _ in range(3))

    def project(self, run: str, other: Path | None) -> str:
        name, *options = run.split()
        path = Path(os.environ["MODCSA_DATA_DIR"]) / "graphs" / f"{name}.mtx"
        if name.startswith("lfr-"):
            path = self.folder / path.name
            self.call(["generate", "lfr", "--nodes", name.removeprefix("lfr-"), "-o", path])
        arguments = [path, *options]
        report = self.on_gpu(arguments)
        cpu = self.cpu_seconds(arguments)
        reading = report["read"]
        projected = report["seconds"]["total"] - reading
        line = (
            f"{run}: one CPU thread {cpu:.4f} s, projected {projected:.4f} s "
            f"({report['seconds']['host'] - reading:.4f} s of it on the host), gain {cpu / projected:.1f}, "
            f"{report['launches']} launches, {report['host_waits']} waits"
        )
        if other is None:
            return line
        with tempfile.TemporaryDirectory() as folder:
            beside = Simulator(other.resolve(), Path(folder)).cpu_seconds(arguments)
        return f"{line}; the other program {beside:.4f} s, gain {beside / projected:.1f}"


def jobs_of(
    part: str, simulator: Simulator, chosen: argparse.Namespace
) -> list[tuple[Callable[..., str], Sequence[object]]]:
    if part == "selftest":
        return [(lambda: simulator.call(["selftest"], races=2).splitlines()[-1], ())]
    if part == "project":
        return [(simulator.project, [run, chosen.beside]) for run in chosen.run or PROJECTED]
    cases = [*zip(GPU_METHODS, itertools.cycle(KINDS), itertools.count()), ("csa", "signed", 1)]
    if part == "searches":
        cases += itertools.product(GPU_METHODS, KINDS, range(3))
    return [(simulator.compare, case) for case in cases]


def main() -> None:
    options = argparse.ArgumentParser(prog="tools/dev/simulate", description=__doc__)
    options.add_argument("program", type=Path, help=argparse.SUPPRESS)
    options.add_argument("parts", nargs="+", choices=["quick", "selftest", "searches", "project"])
    options.add_argument("--run", action="append", help="to project: a graph's name and options")
    options.add_argument(
        "--beside", type=Path, help="another build, whose CPU thread a projection is set beside"
    )
    options.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)))
    chosen = options.parse_args()
    if "project" in chosen.parts and "MODCSA_DATA_DIR" not in os.environ:
        options.error("set MODCSA_DATA_DIR to the folder that holds graphs/")
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(chosen.jobs) as pool:
        simulator = Simulator(chosen.program.resolve(), Path(folder))
        jobs = [job for part in chosen.parts for job in jobs_of(part, simulator, chosen)]
        for line in pool.map(lambda job: job[0](*job[1]), jobs):
            print(line, flush=True)


if __name__ == "__main__":
    main()
