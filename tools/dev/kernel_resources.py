"""Prints each kernel's registers and calculated occupancy. Fails on a spill, or below half occupancy."""

import re
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RESIDENT_THREADS = {75: 1024, 89: 1536, 120: 1536}
BLOCKS = {"task_kernel": 768, "phase_kernel": 512, "ensemble_kernel": 1024}  # The others have 256 threads.
NVCC = "nvcc -std=c++20 -O3 --fmad=false --extended-lambda -cubin -Xptxas=-v -Iinclude -Ihost -Icuda/platform"
ENTRY = re.compile(
    r"Function properties for \S*?\d([a-z_]+_kernel)\S*\n\s*\d+ bytes stack frame, "
    r"(\d+) bytes spill stores, (\d+) bytes spill loads\n.*?Used (\d+) registers"
)


def report_of(file: Path, architecture: int) -> str:
    command = [*NVCC.split(), f"-arch=sm_{architecture}", str(file), "-o", "/dev/null"]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stderr


def occupancy(name: str, registers: int, architecture: int) -> int:
    """In percent, from 65,536 registers handed out in eights."""
    block, threads = BLOCKS.get(name, 256), RESIDENT_THREADS[architecture]
    blocks = min(65536 // (-(-registers // 8) * 8 * block), threads // block)
    return round(100 * blocks * block / threads)


def main() -> None:
    units = list(product(sorted(ROOT.glob("cuda/*.cu")), RESIDENT_THREADS))
    with ThreadPoolExecutor(3) as pool:
        reports = pool.map(lambda unit: report_of(*unit), units)
    most: dict[str, dict[int, int]] = defaultdict(dict)  # Registers, of any instance of a template.
    faults = []
    for (file, architecture), report in zip(units, reports, strict=True):
        for name, stores, loads, registers in ENTRY.findall(report):
            most[name][architecture] = max(most[name].get(architecture, 0), int(registers))
            if int(stores) + int(loads) > 0:
                faults.append(f"{name} of {file.name} spills registers on sm_{architecture}")
            if occupancy(name, int(registers), architecture) < 50:
                faults.append(f"{name} of {file.name} is below half occupancy on sm_{architecture}")
    if not BLOCKS.keys() <= most.keys():
        sys.exit("the report of ptxas was not understood")
    print("| kernel | " + " | ".join(f"sm_{number}" for number in RESIDENT_THREADS) + " |\n|---|---|---|---|")
    for name, found in sorted(most.items()):
        cells = [f"{registers}, {occupancy(name, registers, number)}%" for number, registers in found.items()]
        print(f"| `{name}` | " + " | ".join(cells) + " |")
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
