"""What the benchmarks share: where things are, running the program, and scoring independently of it."""

import argparse
import csv
import json
import os
import platform
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse
from numpy.typing import ArrayLike

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = Path(os.environ.get("MODCSA_PROGRAM", ROOT / "build" / "modcsa-gpu"))
LAST_RELEASE = "bd2dd15"


def parser(description: str | None) -> argparse.ArgumentParser:
    result = argparse.ArgumentParser(description=description)
    result.add_argument(
        "--output", type=Path, default=Path("build/bench"), help="folder for tables, plots and JSON"
    )
    return result


def data_folder() -> Path:
    if "MODCSA_DATA_DIR" not in os.environ:
        raise SystemExit("set MODCSA_DATA_DIR to the folder that holds graphs/ and kinds/")
    return Path(os.environ["MODCSA_DATA_DIR"])


def graph_path(name: str) -> Path:
    if Path(name).is_file():
        return Path(name)
    if name.startswith("lfr-"):
        return lfr(int(name.removeprefix("lfr-")))
    kind = data_folder() / "kinds" / f"{name}.mtx.gz"
    return kind if kind.exists() else data_folder() / "graphs" / f"{name}.mtx"


def targets(folder: str = "graphs") -> list[dict[str, str]]:
    lines = (data_folder() / folder / "targets.tsv").read_text().splitlines()
    return list(csv.DictReader((line for line in lines if not line.startswith("#")), delimiter="\t"))


def race_graphs() -> dict[str, dict[str, str]]:
    """The graphs of the race by name, each with its group."""
    rows = [{**row, "group": "kinds"} for row in targets("kinds")]
    rows += [
        {**row, "group": "com-dblp" if row["graph"] == "com-dblp" else "social"}
        for row in targets()
        if row["vieclus"]
    ]
    return {row["graph"]: row for row in rows}


def run(*arguments: object, launcher: Sequence[str] = (), program: Path = PROGRAM) -> Any:
    """The program's JSON."""
    command = [*launcher, str(program), *map(str, arguments), "--json", "--quiet"]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def generate(path: Path, *arguments: object) -> Path:
    """Writes a graph, and its planted partition beside it as .tsv."""
    path.parent.mkdir(parents=True, exist_ok=True)
    command = [PROGRAM, "generate", *arguments, "-o", path, "--partition", path.with_suffix(".tsv")]
    subprocess.run(list(map(str, command)), check=True, capture_output=True)
    return path


def lfr(nodes: int) -> Path:
    return generate(ROOT / "build" / "bench" / f"lfr-{nodes}.mtx", "lfr", "--nodes", nodes)


def measured(folder: Path, *arguments: object, program: Path = PROGRAM) -> tuple[Any, float, float]:
    """The JSON, the wall seconds and the peak megabytes. The partition goes to the folder's partition.tsv."""
    usage = folder / "usage.txt"
    launcher = ["/usr/bin/time", "-f", "%e %M", "-o", str(usage)]
    found = run(*arguments, "-o", folder / "partition.tsv", launcher=launcher, program=program)
    seconds, kibibytes = map(float, usage.read_text().split())
    return found, seconds, kibibytes * 1.024e-3


def released(commit: str) -> Path:
    """The program of an earlier release, built for the CPU from the repository's history."""
    source = ROOT / "build" / "released" / commit
    program = source / "build" / "modcsa-gpu"
    if not program.exists():
        source.mkdir(parents=True, exist_ok=True)
        archive = subprocess.run(["git", "archive", commit], cwd=ROOT, check=True, stdout=subprocess.PIPE)
        subprocess.run(["tar", "x"], cwd=source, input=archive.stdout, check=True)
        for command in (
            ["-B", "build", "-G", "Ninja", "-DMODCSA_CUDA=OFF", "-DMODCSA_MPI=OFF"],
            ["--build", "build"],
        ):
            subprocess.run(["cmake", *command], cwd=source, check=True, stdout=sys.stderr)
    return program


class Network:
    """An undirected graph without loops."""

    def __init__(self, path: Path) -> None:
        self.matrix = scipy.sparse.csr_array(scipy.io.mmread(path))
        upper = scipy.sparse.triu(self.matrix).tocoo()
        self.edges = np.column_stack([upper.row, upper.col])
        self.weights = upper.data.astype(float)
        self.weighted = bool(np.any(self.weights != 1))
        self.nodes: int = self.matrix.shape[0]

    def modularity(self, membership: ArrayLike) -> float:
        ends = np.asarray(membership)[self.edges]
        total = self.weights.sum()
        volumes = np.bincount(ends.ravel(), np.repeat(self.weights, 2)) / (2 * total)
        return float(self.weights[ends[:, 0] == ends[:, 1]].sum() / total - np.sum(volumes**2))


def publish(
    folder: Path, name: str, header: Sequence[str], rows: Iterable[Sequence[object]], note: str = ""
) -> None:
    """Prints a Markdown table, and saves it with the hardware."""
    lines = [header, ["---"] * len(header), *rows]
    table = "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)
    model = [line for line in Path("/proc/cpuinfo").read_text().splitlines() if line.startswith("model name")]
    processor = model[0].split(": ")[1] if model else platform.machine()
    text = f"{table}\n\n{note}\nHardware: {len(os.sched_getaffinity(0))} x {processor}\n"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"{name}.md").write_text(text)
    print(text, flush=True)


def run_parts(description: str | None, parts: Sequence[Callable[[Path], None]]) -> None:
    """The command line of a benchmark that has several parts."""
    by_name = {part.__name__: part for part in parts}
    options = parser(description)
    options.add_argument("parts", nargs="+", choices=by_name)
    chosen = options.parse_args()
    chosen.output.mkdir(parents=True, exist_ok=True)
    for name in chosen.parts:
        by_name[name](chosen.output)
