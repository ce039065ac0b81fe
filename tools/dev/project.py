"""Projects the time of searches on a GPU by a build for the simulator, beside one measured CPU thread."""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

RUNS = ("pgp", "condmat2003", "com-dblp --preset fast", "com-dblp --method leiden")


def search(program: Path, *arguments: object) -> Any:
    command = [str(program), *map(str, arguments), "--threads", "1", "--json", "--quiet"]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def project(program: Path, run: str, folder: Path) -> str:
    name, *options = run.split()
    graph = Path(os.environ["MODCSA_DATA_DIR"]) / "graphs" / f"{name}.mtx"
    if name.startswith("lfr-"):
        graph = folder / graph.name
        subprocess.run(
            [program, "generate", "lfr", "--nodes", name.removeprefix("lfr-"), "-o", graph], check=True
        )
    found = search(program, graph, *options, "--device", 0, "--require-gpu", "-o", folder / "gpu.labels")
    report = json.loads(Path(os.environ["GPU_SIM_REPORT"]).read_text())
    cpu = statistics.median(
        search(program, graph, *options, "--device", "cpu", "-o", folder / "cpu.labels")["seconds"]["search"]
        for _ in range(3)
    )
    if (folder / "gpu.labels").read_bytes() != (folder / "cpu.labels").read_bytes():
        sys.exit(f"{run}: the partitions differ")
    total, host = (report["seconds"][part] - found["seconds"]["read"] for part in ("total", "host"))
    counts = f"{report['launches']} | {report['host_waits']}"
    return f"| {run} | {cpu:.2f} | {total:.3f} | {host:.3f} | {cpu / total:.1f} | {counts} |"


def main() -> None:
    options = argparse.ArgumentParser(prog="tools/dev/simulate project", description=__doc__)
    options.add_argument("program", type=Path, help=argparse.SUPPRESS)
    options.add_argument("runs", nargs="*", default=RUNS, help="each a graph's name and options")
    chosen = options.parse_args()
    if "MODCSA_DATA_DIR" not in os.environ:
        options.error("set MODCSA_DATA_DIR to the folder that holds graphs/")
    with tempfile.TemporaryDirectory() as folder:
        os.environ |= {"GPU_SIM_REPORT": f"{folder}/report.json", "GPU_SIM_QUIET": "1"}
        for run in chosen.runs:
            print(project(chosen.program.resolve(), run, Path(folder)), flush=True)


if __name__ == "__main__":
    main()
