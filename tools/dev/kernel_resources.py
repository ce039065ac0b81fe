"""Prints each kernel's registers and calculated occupancy. Fails on a spill, or below half occupancy."""

import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RESIDENT_THREADS = {75: 1024, 89: 1536, 120: 1536}
BLOCKS = {"task_kernel": 768, "phase_kernel": 512, "ensemble_kernel": 1024}  # The others have 256 threads.
ENTRY = re.compile(
    r"Function properties for (\S+)\n\s*(\d+) bytes stack frame, "
    r"(\d+) bytes spill stores, (\d+) bytes spill loads\n.*?Used (\d+) registers"
)


def compile_for(architecture: int) -> dict[str, tuple[int, int]]:
    """The registers and spilled bytes of each kernel."""
    command = [
        "nvcc",
        "-std=c++20",
        "-O3",
        "--fmad=false",
        "--extended-lambda",
        "-cubin",
        f"-arch=sm_{architecture}",
        "-Xptxas=-v",
        "-Iinclude",
        "-Ihost",
        "-Icuda/platform",
    ]
    *others, last = sorted(ROOT.glob("cuda/*.cu"))
    command += [*(f"--pre-include={file}" for file in others), str(last), "-o", "/dev/null"]
    log = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stderr
    plain = subprocess.run(["c++filt", "-p"], input=log, capture_output=True, text=True, check=True).stdout
    plain = re.sub(r"modcsa::|gpu::|\(anonymous namespace\)::|(?<=[,>]) (?=[a-zA-Z>])", "", plain)
    return {
        name: (int(registers), int(stores) + int(loads))
        for name, _, stores, loads, registers in ENTRY.findall(plain)
        if "cub::" not in name
    }


def occupancy(name: str, registers: int, architecture: int) -> int:
    """In percent, from 65,536 registers handed out in eights."""
    block, threads = BLOCKS.get(name.partition("<")[0], 256), RESIDENT_THREADS[architecture]
    blocks = min(65536 // (-(-registers // 8) * 8 * block), threads // block)
    return round(100 * blocks * block / threads)


def main() -> None:
    with ThreadPoolExecutor() as pool:
        kernels = dict(zip(RESIDENT_THREADS, pool.map(compile_for, RESIDENT_THREADS), strict=True))
    names = sorted(kernels[75])
    if not any(name.startswith("task_kernel") for name in names):
        sys.exit("the report of ptxas was not understood")
    print(
        "| kernel | " + " | ".join(f"sm_{architecture}" for architecture in kernels) + " |\n|---|---|---|---|"
    )
    for name in names:
        cells = [
            f"{found[name][0]}, {occupancy(name, found[name][0], architecture)}%"
            for architecture, found in kernels.items()
        ]
        print(f"| `{name}` | " + " | ".join(cells) + " |")
    spills = [
        f"{name} on sm_{architecture}"
        for architecture, found in kernels.items()
        for name in found
        if found[name][1]
    ]
    if spills:
        sys.exit("registers spill in " + ", ".join(spills))
    for architecture, found in kernels.items():
        if any(occupancy(name, registers, architecture) < 50 for name, (registers, _) in found.items()):
            sys.exit(f"a kernel is below half occupancy on sm_{architecture}")


if __name__ == "__main__":
    main()
